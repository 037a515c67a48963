import { type CharSet, setsOfText } from './char-set.ts'
import { type Anchor, canBeEmpty, isAnchored, type Node, type Repeat } from './syntax.ts'

/**
 * A pattern for the runtime's own engine, which cannot be interrupted, with a bound on its work.
 * On a text of n characters it follows at most `paths * (n + 1) ** degree` paths from each start,
 * and each path takes at most `size + n * choices` operations.
 */
export interface Native {
  readonly source: string
  /** The source is right only for ASCII text. */
  readonly asciiOnly: boolean
  readonly anchored: boolean
  readonly paths: number
  readonly degree: number
  readonly size: number
  readonly choices: number
}

/** What can come next: a bit for each ASCII character, one for all others, and one for the end of the pattern. */
type Next = bigint

const END: Next = 1n << 129n
const MAX_SIZE = 1_000

const ANCHORS: Readonly<Record<Anchor, string>> = {
  start: '^',
  end: '$',
  finalEnd: '(?=\\n?$)',
  lineStart: '(?<=^|\\n)(?!$(?<=\\n))',
  lineEnd: '(?=\\n|$)',
}

interface Tally {
  asciiOnly: boolean
  paths: number
  degree: number
  size: number
  choices: number
}

/** Translates a pattern, without its captures, if its work has a polynomial bound. */
export function toNative(root: Node): Native | undefined {
  const tally: Tally = { asciiOnly: false, paths: 1, degree: 0, size: 1, choices: 1 }
  const source = translate(root, END, tally)
  return tally.paths === Infinity || tally.size > MAX_SIZE
    ? undefined
    : { source, anchored: isAnchored(root), ...tally }
}

/** A whole match: a literal start, and a sticky expression for what follows it. */
export interface Whole {
  readonly start: string
  readonly rest: RegExp
}

const LITERAL_START = /^\^?((?:[\w/]|\\u\{[2-7][0-9a-f]\})*)/
const MOST_RESTS = 1_000
const rests = new Map<string, RegExp>()

/** The runtime makes kilobytes of machine code for each expression, and paths tend to differ only in their start. */
export function wholeOf({ source }: Native): Whole {
  const [head = '', literal = ''] = LITERAL_START.exec(source) ?? []
  const tail = source.slice(head.length)
  if (rests.size >= MOST_RESTS) rests.clear()
  const rest = rests.get(tail) ?? new RegExp(`${tail}$`, 'uy')
  rests.set(tail, rest)
  return {
    start: literal.replace(/\\u\{(..)\}/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    rest,
  }
}

/** The most operations that the runtime can take on a text of this length. */
export function worstCase(native: Native, length: number, search: boolean): number {
  let operations = native.paths * (native.size + length * native.choices)
  for (let left = native.degree + (search && !native.anchored ? 1 : 0); left > 0; left--) operations *= length + 1
  return operations
}

function translate(node: Node, next: Next, tally: Tally): string {
  if (++tally.size > MAX_SIZE) return refuse(tally)
  switch (node.kind) {
    case 'text':
      tally.size += node.text.length
      if (tally.size > MAX_SIZE) return ''
      if (!node.ignoreCase) return node.text.replace(/[^\w/]/gu, (char) => escaped(char.codePointAt(0) as number))
      return setsOfText(node.text, true)
        .map((set) => translateSet(set, tally))
        .join('')
    case 'set':
      return translateSet(node.set, tally)
    case 'sequence': {
      let after = next
      const sources = node.items.toReversed().map((item) => {
        if (tally.size > MAX_SIZE) return ''
        const source = translate(item, after, tally)
        after = firstOf(item, after)
        return source
      })
      return sources.reverse().join('')
    }
    case 'choice':
      return translateChoice(node.items, next, tally)
    case 'group':
      return translate(node.body, next, tally)
    case 'repeat':
      return translateRepeat(node, next, tally)
    case 'anchor':
      return ANCHORS[node.anchor]
    case 'boundary':
      // V8 finds `\B` between the halves of a surrogate pair.
      tally.asciiOnly ||= node.negated || node.word.test !== undefined
      return node.negated ? '\\B' : '\\b'
    default:
      return refuse(tally)
  }
}

function refuse(tally: Tally): string {
  tally.paths = Infinity
  return ''
}

const escaped = (code: number): string => `\\u{${code.toString(16)}}`

function translateSet({ ranges, test }: CharSet, tally: Tally): string {
  tally.asciiOnly ||= test !== undefined
  tally.size += ranges.length >> 1
  tally.choices += ranges.length >> 3
  if (tally.size > MAX_SIZE) return ''
  return `[${ranges.map(([first, last]) => (first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`)).join('')}]`
}

function translateChoice(items: readonly Node[], next: Next, tally: Tally): string {
  let seen: Next = 0n
  let rivals = 1
  const sources = items.map((item) => {
    if (tally.size > MAX_SIZE) return ''
    const first = firstOf(item, next)
    if (seen & first) rivals++
    seen |= first
    return translate(item, next, tally)
  })
  tally.paths *= rivals
  tally.choices += items.length
  return `(?:${sources.join('|')})`
}

function translateRepeat({ body, min, max, lazy }: Repeat, next: Next, tally: Tally): string {
  const loops = max > 1
  if (loops && canBeEmpty(body)) return refuse(tally)
  const first = firstOf(body, next)
  const { paths, degree } = tally
  const source = translate(body, loops ? first | next : next, tally)
  // Paths that fork inside a loop multiply with each turn.
  if (loops && tally.degree > degree) return refuse(tally)
  if (loops && tally.paths > paths) tally.paths = paths * (tally.paths / paths) ** max
  if (min < max && first & next) {
    if (max - min < 16) tally.paths *= max - min + 1
    else tally.degree++
  }
  tally.choices++
  return `(?:${source}){${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`
}

/** What a node can begin with, given what follows it. */
function firstOf(node: Node, next: Next): Next {
  switch (node.kind) {
    case 'text':
      return node.text ? bitsOf(setsOfText(node.text.charAt(0), node.ignoreCase)[0] as CharSet) : next
    case 'set':
      return bitsOf(node.set)
    case 'sequence': {
      let first: Next = 0n
      for (const item of node.items) {
        const own = firstOf(item, END)
        first |= own & ~END
        if (!(own & END)) return first
      }
      return first | next
    }
    case 'choice':
      return node.items.reduce((first, item) => first | firstOf(item, next), 0n)
    case 'group':
      return firstOf(node.body, next)
    case 'repeat':
      return firstOf(node.body, next) | (node.min === 0 ? next : 0n)
    default:
      return next
  }
}

/** At most 64 ranges lie within ASCII, so one more stands for all the rest. */
const bitsOf = ({ ranges }: CharSet): Next =>
  ranges
    .slice(0, 65)
    .reduce(
      (bits, [first, last]) => bits | ((2n << BigInt(Math.min(last, 128))) - (1n << BigInt(Math.min(first, 128)))),
      0n,
    )
