import { BudgetError, spend, withBudget } from '../../base/budget.ts'
import { LIMITS } from '../../base/limits.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import { type CharSet, has, type Range } from './char-set.ts'
import { parsePattern, STEPS_PER_PARSED_CHARACTER } from './parse.ts'
import { tryCompileRegex } from './regex.ts'
import type { Node, Repeat } from './syntax.ts'

const ATTEMPTS = 200
const EXTRA_TURNS = 8
const READABLE_LENGTH = 200
const STEPS_PER_NODE = 20
const LONG_RUN = 1_000
const PIECE_LENGTH = 64

/** Where to look for a member of a set, most readable first. */
const PREFERRED = [
  'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789',
  ' ',
  '-_.',
  '!"#$%&\'()*+,/:;<=>?@[\\]^`{|}~',
  '\t\n',
]

interface Draft {
  readonly random: () => number
  readonly alphabets: Map<CharSet, readonly string[]>
  readonly captures: string[]
  /** Every other attempt also tries punctuation and takes hints from lookaheads. */
  readonly adventurous: boolean
  /** How far a repeat may go past its minimum. It grows, since a lookaround may ask for length. */
  readonly extraTurns: number
  readonly lengths: Lengths
  text: string
  /** What a lookahead would like to see, by position. */
  readonly hints: string[]
}

/** The length that a text should have. */
export interface Lengths {
  readonly least: number
  readonly most: number
}

const ANY_LENGTH: Lengths = { least: 0, most: LIMITS.generatedLength }

/** A random, readable text that the whole pattern matches, or `undefined` if none was found. `lengths` is a wish. */
export function sampleRegex(source: string, random: () => number, lengths = ANY_LENGTH): string | undefined {
  const regex = tryCompileRegex(source)
  if (!regex) return undefined
  const alphabets = new Map<CharSet, readonly string[]>()
  return undefinedOn([BudgetError], () =>
    withBudget(() => {
      spend(STEPS_PER_PARSED_CHARACTER * source.length)
      const { root } = parsePattern(source)
      let misfit: string | undefined
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const manner = { adventurous: attempt % 2 === 1, extraTurns: EXTRA_TURNS + (attempt >> 2) + lengths.least }
        const draft: Draft = { random, alphabets, lengths, ...manner, captures: [], text: '', hints: [] }
        if (!write(root, draft) || !regex.matches(draft.text)) continue
        if (draft.text.length >= lengths.least && draft.text.length <= lengths.most) return draft.text
        misfit ??= draft.text
      }
      return misfit
    }),
  )
}

const pick = <T>(items: readonly T[], random: () => number): T | undefined => items[Math.floor(random() * items.length)]

/** Adds a node's text to the draft. Conditions are left to the check of the finished text. */
function write(node: Node, draft: Draft): boolean {
  spend(STEPS_PER_NODE)
  switch (node.kind) {
    case 'text':
      return append(node.text, draft)
    case 'set':
      return append(member(node.set, draft), draft)
    case 'sequence':
      return node.items.every((item) => write(item, draft))
    case 'choice':
      return write(pick(node.items, draft.random) as Node, draft)
    case 'repeat':
      return writeRepeat(node, draft)
    case 'atomic':
      return write(node.body, draft)
    case 'group': {
      const start = draft.text.length
      const written = write(node.body, draft)
      spend(draft.text.length >> 4)
      draft.captures[node.index] = draft.text.slice(start)
      return written
    }
    case 'backreference':
      return append(draft.captures[node.index], draft)
    case 'look':
      if (!node.negated && !node.behind && draft.adventurous && draft.random() < 0.7) writeHints(node.body, draft)
      return true
    default:
      return true
  }
}

const roomIn = ({ lengths, text }: Draft): number => Math.max(lengths.most, LIMITS.generatedLength) - text.length

function append(text: string | undefined, draft: Draft): boolean {
  if (text === undefined || text.length > roomIn(draft)) return false
  draft.text += text
  return true
}

function writeRepeat({ body, min, max }: Repeat, draft: Draft): boolean {
  if (body.kind === 'set' && min > LONG_RUN) return writeLongRun(body, min, draft)
  const least = draft.adventurous || max <= 1 ? min : Math.max(min, 1)
  const extra = Math.floor(draft.random() * (Math.min(max - least, draft.extraTurns) + 1))
  const turns = draft.text.length > READABLE_LENGTH + draft.lengths.least ? min : least + extra
  for (let turn = 0; turn < turns && (turn < min || draft.text.length < draft.lengths.most); turn++) {
    if (!write(body, draft)) return false
  }
  return true
}

/** Repeats a short piece, since nobody reads so long a text. */
function writeLongRun(set: Node, count: number, draft: Draft): boolean {
  const piece = { ...draft, text: '' }
  const writeTimes = (times: number, to: Draft): boolean => Array.from({ length: times }).every(() => write(set, to))
  if (count > roomIn(draft) || !writeTimes(PIECE_LENGTH, piece)) return false
  spend(count >> 4)
  return append(piece.text.repeat(count / PIECE_LENGTH), draft) && writeTimes(count % PIECE_LENGTH, draft)
}

function writeHints(body: Node, draft: Draft): void {
  const ahead = { ...draft }
  if (!write(body, ahead)) return
  spend(ahead.text.length)
  for (let at = draft.text.length; at < ahead.text.length; at++) draft.hints[at] = ahead.text.charAt(at)
}

function member(set: CharSet, draft: Draft): string | undefined {
  const hint = draft.hints[draft.text.length]
  if (hint !== undefined && has(set, hint.charCodeAt(0))) return hint
  if (draft.adventurous && draft.random() < 0.3) {
    const code = 32 + Math.floor(draft.random() * 95)
    if (has(set, code)) return String.fromCharCode(code)
  }
  if (!draft.alphabets.has(set)) draft.alphabets.set(set, alphabetOf(set))
  return pick(draft.alphabets.get(set) as readonly string[], draft.random)
}

function alphabetOf(set: CharSet): string[] {
  spend(500)
  for (const chars of PREFERRED) {
    const members = [...chars].filter((char) => has(set, char.charCodeAt(0)))
    if (members.length > 0) return members
  }
  const visible = firstMembers(set, [0xa1, 0xd7ff], [0xe000, 0x1ffff])
  return visible.length > 0 ? visible : firstMembers(set, [0, 0xa0], [0x20000, 0x10ffff])
}

function firstMembers(set: CharSet, ...within: Range[]): string[] {
  const members: string[] = []
  for (const [from, to] of within) {
    for (const [first, last] of set.ranges) {
      for (let code = Math.max(first, from); code <= Math.min(last, to) && members.length < 24; code++) {
        spend(2 + (set.cost ?? 0))
        if (has(set, code)) members.push(String.fromCodePoint(code))
      }
    }
  }
  return members
}
