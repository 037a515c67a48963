import { type CharSet, complement, LAST_CODE, span } from './char-set.ts'
import { Cursor } from './cursor.ts'
import { posixSet } from './named-sets.ts'
import { parseClass } from './parse-class.ts'
import { lineBreaks, parseEscape } from './parse-escape.ts'
import { applyFlags } from './parse-flags.ts'
import { checkSize } from './size.ts'
import { type Anchor, type Backreference, type Node, type Pattern, RegexSyntaxError } from './syntax.ts'

/** What a caller that parses a pattern again pays. */
export const STEPS_PER_PARSED_CHARACTER = 50

export const MAX_LENGTH = 20_000
const MAX_COUNT = 2 ** 31 - 1

const PLAIN_TEXT = /(?:[^\\^$.|?*+()[{\s#](?![*+?{(\s#]|\\[QE]))+/uy
const IGNORED = /\(\?#[^)]*\)|\\Q\\E|\\E/y
const IGNORED_IF_EXTENDED = /[ \t-\r]+|#[^\n]*/y
const QUANTIFIER = /[*+?]|\{(?:(\d+)(,(\d*))?|,(\d+))\}/y
const FLAGS = /\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y
const LOOK = /\?(<?)([=!])/y
const GROUP_NAME = /\?(?:P?<((?!\d)[\w\x80-\uffff]+)>|'((?!\d)[\w\x80-\uffff]+)')/y
const NAMED_REFERENCE = /k(?:<([^>]+)>|'([^']+)'|\{([^}]+)\})|g\{([^}]+)\}/y
const PYTHON_REFERENCE = /\?P=([^)]+)\)/y
const NUMBER = /[1-9]\d*/y

const ANCHORS: Readonly<Record<string, Anchor>> = { A: 'start', G: 'start', Z: 'finalEnd', z: 'end' }
const ANYTHING: Node = { kind: 'set', set: span(0, LAST_CODE) }
const NOT_LINE_FEED: Node = { kind: 'set', set: complement(span(10)) }

class Parser extends Cursor {
  groupCount = 0
  readonly names = new Map<string, number[]>()
  readonly references: { readonly node: Backreference; readonly name: string; readonly at: number }[] = []
}

/** Reads a pattern in any of the dialects that docs/reference/regex.md lists. Throws `RegexSyntaxError`. */
export function parsePattern(source: string): Pattern {
  if (source.length > MAX_LENGTH)
    throw new RegexSyntaxError(`the pattern exceeds the limit of ${MAX_LENGTH} characters`)
  try {
    return parseAll(new Parser(source, true))
  } catch (error) {
    // `[^[]` is malformed where classes nest, and usual where they do not.
    if (!(error instanceof RegexSyntaxError && error.message.includes('class is not closed'))) throw error
    return parseAll(new Parser(source, false))
  }
}

function parseAll(parser: Parser): Pattern {
  const root = parseChoice(parser)
  if (parser.at < parser.source.length) parser.fail('the closing parenthesis has no opening one')
  checkSize(root)
  const referenced = parser.references.map(({ node, name, at }) => {
    const indexes = parser.names.get(name) ?? [/^\d+$/.test(name) ? Number(name) : 0]
    if (indexes.length > 1) parser.fail(`several groups are named ${name}, so the backreference is ambiguous`, at)
    node.index = indexes[0] as number
    if (node.index < 1 || node.index > parser.groupCount) parser.fail(`there is no group ${name} to refer to`, at)
    return node.index
  })
  return { root, groupCount: parser.groupCount, referenced }
}

function parseChoice(parser: Parser): Node {
  const items = [parseSequence(parser)]
  while (parser.eat('|')) items.push(parseSequence(parser))
  return items.length === 1 ? (items[0] as Node) : { kind: 'choice', items }
}

function parseSequence(parser: Parser): Node {
  const items: Node[] = []
  for (let next = peek(parser); next !== undefined && next !== '|' && next !== ')'; next = peek(parser)) {
    const plain = parser.read(PLAIN_TEXT)
    if (plain) items.push(text(parser, plain[0]))
    else if (parser.eat('\\Q')) {
      const chars = [...parser.quoted()]
      const last = chars.pop() ?? ''
      if (chars.length > 0) items.push(text(parser, chars.join('')))
      items.push(parseQuantifiers(parser, text(parser, last)))
    } else {
      const atom = parseAtom(parser)
      if (atom) items.push(parseQuantifiers(parser, atom))
    }
  }
  return items.length === 1 ? (items[0] as Node) : { kind: 'sequence', items }
}

/** The next character that is not part of a comment. */
function peek(parser: Parser): string | undefined {
  for (;;) {
    const next = parser.source[parser.at]
    if ((next === '(' || next === '\\') && parser.read(IGNORED)) continue
    if (!parser.flags.extended || !parser.read(IGNORED_IF_EXTENDED)) return next
  }
}

const text = (parser: Parser, text: string): Node => ({
  kind: 'text',
  text,
  ignoreCase: parser.flags.ignoreCase === true,
})

function parseQuantifiers(parser: Parser, body: Node): Node {
  const found = peek(parser) && parser.read(QUANTIFIER)
  if (!found) return body
  const [written, least, comma, most, mostAlone] = found
  const min = written === '+' ? 1 : Number(least ?? 0)
  const max = written === '?' ? 1 : Number(mostAlone ?? (comma ? most || Infinity : (least ?? Infinity)))
  if (min > max) parser.fail(`the counts in ${written} are out of order`, found.index)
  if ((max === Infinity ? min : max) > MAX_COUNT) parser.fail('the repeat count is too large', found.index)
  // For Ruby, `{2}?` and `{2,3}+` are two quantifiers each.
  const rubyCount = parser.flags.ruby && written.length > 1
  const lazy = !(rubyCount && least && !comma) && parser.eat('?')
  const possessive = !lazy && !rubyCount && parser.eat('+')
  const repeat: Node = { kind: 'repeat', body, min, max, lazy }
  parser.nest(1)
  const node = parseQuantifiers(parser, possessive ? { kind: 'atomic', body: repeat } : repeat)
  parser.nest(-1)
  return node
}

function parseAtom(parser: Parser): Node | undefined {
  const start = parser.at
  switch (parser.source[parser.at++]) {
    case '\\':
      return parseBackslash(parser)
    case '(':
      return parseGroup(parser)
    case '[':
      return { kind: 'set', set: parseClass(parser) }
    case '.':
      return parser.flags.dotAll ? ANYTHING : NOT_LINE_FEED
    case '^':
      return { kind: 'anchor', anchor: parser.flags.multiline ? 'lineStart' : 'start' }
    case '$':
      return { kind: 'anchor', anchor: parser.flags.multiline ? 'lineEnd' : 'finalEnd' }
    default:
      parser.at = start
      if (parser.read(QUANTIFIER)) parser.fail('the quantifier has nothing to repeat', start)
      return text(parser, String.fromCodePoint(parser.code()))
  }
}

/** Reads a group, after its `(`. Bare flags give no node and last until the enclosing group ends. */
function parseGroup(parser: Parser): Node | undefined {
  const start = parser.at - 1
  if (parser.source[parser.at] !== '?') {
    return parser.flags.explicitCapture ? parseBody(parser, start) : parseCapture(parser, start)
  }
  const flags = parser.read(FLAGS)
  if (flags) {
    if (flags[0] === '?R)') parser.fail('recursion is not supported', start)
    const inside =
      flags[0] === '?:' ? parser.flags : applyFlags(parser, flags[1] ?? '', flags[2] ?? '', flags[3] === ':')
    if (flags[3] === ':') return parseBody(parser, start, inside)
    parser.flags = inside
    return undefined
  }
  const look = parser.read(LOOK)
  if (look) return { kind: 'look', behind: look[1] === '<', negated: look[2] === '!', body: parseBody(parser, start) }
  if (parser.eat('?>')) return { kind: 'atomic', body: parseBody(parser, start) }
  const named = parser.read(GROUP_NAME)
  if (named) return parseCapture(parser, start, named[1] ?? named[2])
  const name = parser.read(PYTHON_REFERENCE)?.[1]
  if (name) return reference(parser, name)
  return parser.fail(`the group ${parser.source.slice(start, start + 3)}… is malformed or not supported`, start)
}

function parseCapture(parser: Parser, start: number, name?: string): Node {
  const index = ++parser.groupCount
  if (name !== undefined) parser.names.set(name, [index, ...(parser.names.get(name)?.slice(0, 1) ?? [])])
  return { kind: 'group', index, body: parseBody(parser, start) }
}

function parseBody(parser: Parser, start: number, inside = parser.flags): Node {
  const outside = parser.flags
  parser.flags = inside
  parser.nest(1)
  const body = parseChoice(parser)
  if (!parser.eat(')')) parser.fail('the group is not closed', start)
  parser.nest(-1)
  parser.flags = outside
  return body
}

function parseBackslash(parser: Parser): Node {
  const start = parser.at
  const letter = parser.source[parser.at++] ?? ''
  const anchor = ANCHORS[letter]
  if (anchor) return { kind: 'anchor', anchor }
  if (letter === 'b' || letter === 'B') {
    if (parser.eat('{g}')) parser.fail('\\b{g} is not supported', start - 1)
    const word = posixSet('word', parser.flags.unicode === true || parser.flags.ruby === true) as CharSet
    return { kind: 'boundary', negated: letter === 'B', word }
  }
  if (letter === 'R') {
    const items: Node[] = [text(parser, '\r\n'), { kind: 'set', set: lineBreaks() }]
    return { kind: 'atomic', body: { kind: 'choice', items } }
  }
  if (letter === 'N' && !/^\{[^\d,]/.test(parser.source.slice(parser.at, parser.at + 2))) return NOT_LINE_FEED
  parser.at = start
  const named = (letter === 'k' || letter === 'g') && parser.read(NAMED_REFERENCE)
  if (named) return reference(parser, named.slice(1).join(''))
  const number = parser.read(NUMBER)?.[0]
  if (number && (number.length === 1 || Number(number) <= parser.groupCount)) return reference(parser, number)
  parser.at = start
  const escaped = parseEscape(parser)
  return typeof escaped === 'number' ? text(parser, String.fromCodePoint(escaped)) : { kind: 'set', set: escaped }
}

function reference(parser: Parser, written: string): Node {
  const name = /^-\d+$/.test(written) ? String(parser.groupCount + 1 + Number(written)) : written
  const node: Backreference = { kind: 'backreference', index: 0, ignoreCase: parser.flags.ignoreCase === true }
  parser.references.push({ node, name, at: parser.at })
  return node
}
