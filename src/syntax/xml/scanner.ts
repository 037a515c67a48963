// The tokens of XML, read in one pass. Time and memory grow in proportion to the text, also when it is malformed.
import { LIMITS, LimitError } from '../../base/limits.ts'

export class XmlSyntaxError extends Error {}

export interface Tag {
  readonly name: string
  /** Undefined when there are none. */
  readonly attributes: ReadonlyMap<string, string> | undefined
  /** Written as `<name/>`. */
  readonly isEmpty: boolean
}

const NAME = /[:A-Z_a-z\xc0-\uffff][-.:\w\xb7\xc0-\uffff]*/y
const SPACE = /[ \t\r\n]*/y
const REFERENCE = /&(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|([:A-Z_a-z\xc0-\uffff][-.:\w\xb7\xc0-\uffff]*));/y
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }))
const LONGEST_NAME = 1_000
const SLICE_LENGTH = 16_384
const PIECES_PER_CHUNK = 4_096

export class XmlScanner {
  private readonly text: string
  private at = 0
  private nodes = 0
  private hasDocumentType = false

  constructor(text: string) {
    this.text = text
  }

  /** Skips what may surround the root element. */
  skipOutside(): void {
    do this.match(SPACE)
    while (this.skipRemark() || (this.nodes === 0 && this.skipDocumentType()))
  }

  end(): void {
    if (this.at < this.text.length) this.fail('expected the end of the document')
  }

  startTag(): Tag {
    this.expect('<')
    const name = this.name()
    let attributes: Map<string, string> | undefined
    for (;;) {
      const spaced = this.match(SPACE) !== ''
      if (this.take('>')) return { name, attributes, isEmpty: false }
      if (this.take('/>')) return { name, attributes, isEmpty: true }
      if (!spaced) this.fail(`expected the end of the tag <${name}>`)
      const key = this.name()
      attributes ??= new Map()
      if (attributes.has(key)) this.fail(`the attribute ${key} is repeated`)
      attributes.set(key, this.attributeValue())
    }
  }

  /** Reads the end tag of `name` if an end tag comes next. */
  endTag(name: string): boolean {
    const start = this.at
    if (start < this.text.length && !this.take('</')) return false
    if (this.match(NAME) !== name) this.fail(`expected </${name}>`, start)
    this.match(SPACE)
    this.expect('>')
    return true
  }

  /** The text and CDATA up to the next tag. */
  content(): string {
    const text = new Pieces()
    for (;;) {
      const next = this.text.indexOf('<', this.at)
      this.characters(text, next < 0 ? this.text.length : next, withLineFeeds)
      if (this.take('<![CDATA[')) text.add(withLineFeeds(this.through(']]>')))
      else if (!this.skipRemark()) return text.joined()
    }
  }

  private attributeValue(): string {
    this.match(SPACE)
    this.expect('=')
    this.match(SPACE)
    const quote = this.take('"') ? '"' : this.take("'") ? "'" : this.fail('expected a value in quotes')
    const start = this.at
    if (this.through(quote).includes('<')) this.fail('a value in quotes contains "<"', start)
    const end = this.at - 1
    const value = new Pieces()
    this.at = start
    this.characters(value, end, withSpaces)
    this.at = end + 1
    return value.joined()
  }

  /** Adds the text up to `end`, with its references resolved. */
  private characters(into: Pieces, end: number, normalise: (text: string) => string): void {
    const start = this.at
    const raw = this.text.slice(start, end)
    let from = 0
    for (let at = raw.indexOf('&'); at >= 0; at = raw.indexOf('&', from)) {
      into.add(normalise(raw.slice(from, at)))
      REFERENCE.lastIndex = at
      const reference = REFERENCE.exec(raw) ?? this.fail('"&" begins no reference', start + at)
      into.add(this.resolve(reference) ?? this.fail(`${reference[0].slice(0, 40)} is not defined`, start + at))
      from = at + reference[0].length
    }
    into.add(normalise(raw.slice(from)))
    this.at = end
  }

  /** An entity that a document type may have declared stays as it is written. */
  private resolve([whole, decimal, hexadecimal, name]: RegExpExecArray): string | undefined {
    if (name !== undefined) return PREDEFINED.get(name) ?? (this.hasDocumentType ? whole : undefined)
    const code = decimal === undefined ? Number.parseInt(hexadecimal ?? '', 16) : Number(decimal)
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : undefined
  }

  /** Skips a comment or a processing instruction. */
  private skipRemark(): boolean {
    const closing = this.take('<!--') ? '-->' : this.take('<?') ? '?>' : undefined
    if (closing) this.through(closing)
    return closing !== undefined
  }

  private skipDocumentType(): boolean {
    if (this.hasDocumentType || !this.take('<!DOCTYPE')) return false
    this.hasDocumentType = true
    for (let open = 1; open > 0; ) {
      if (this.skipRemark()) continue
      const character = this.text[this.at++] ?? this.fail('the document type never ends', this.text.length)
      if (character === '"' || character === "'") this.through(character)
      else if (character === '<') open++
      else if (character === '>') open--
    }
    return true
  }

  /** The name of an element or attribute, which counts as one node. */
  private name(): string {
    if (++this.nodes > LIMITS.xmlNodes) throw new LimitError('xmlNodes', 'The number of XML elements and attributes')
    const name = this.match(NAME) || this.fail('expected a name')
    return name.length > LONGEST_NAME ? this.fail(`a name is longer than ${LONGEST_NAME} characters`) : name
  }

  /** The text before `closing`, which is passed as well. */
  private through(closing: string): string {
    const start = this.at
    const end = this.text.indexOf(closing, start)
    if (end < 0) this.fail(`expected a closing ${closing}`)
    this.at = end + closing.length
    return this.text.slice(start, end)
  }

  private match(pattern: RegExp): string {
    const start = this.at
    pattern.lastIndex = start
    if (pattern.test(this.text)) this.at = pattern.lastIndex
    return this.text.slice(start, this.at)
  }

  private take(literal: string): boolean {
    if (!this.text.startsWith(literal, this.at)) return false
    this.at += literal.length
    return true
  }

  private expect(literal: string): void {
    if (!this.take(literal)) this.fail(`expected "${literal}"`)
  }

  private fail(reason: string, offset = this.at): never {
    let line = 1
    let lineStart = 0
    for (let at = this.text.indexOf('\n'); at >= 0 && at < offset; at = this.text.indexOf('\n', at + 1)) {
      line++
      lineStart = at + 1
    }
    throw new XmlSyntaxError(`${reason} at line ${line}, column ${offset - lineStart + 1}`)
  }
}

const withLineFeeds = (text: string): string => (text.includes('\r') ? replaced(text, /\r\n?/g, '\n') : text)

const withSpaces = (text: string): string => replaced(text, /\r\n?|[\t\n]/g, ' ')

/** Replaces slice by slice, because a runtime keeps every match of one call in memory. */
function replaced(text: string, pattern: RegExp, replacement: string): string {
  const slices: string[] = []
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + SLICE_LENGTH + (text[start + SLICE_LENGTH] === '\n' ? 1 : 0)
    slices.push(text.slice(start, end).split(pattern).join(replacement))
  }
  return slices.join('')
}

/** Joins text in chunks: millions of short pieces would otherwise take many times the size of their text. */
class Pieces {
  private done = ''
  private pending: string[] = []

  add(piece: string): void {
    if (piece === '' || this.pending.push(piece) < PIECES_PER_CHUNK) return
    this.done = this.joined()
    this.pending = []
  }

  joined(): string {
    return this.done + this.pending.join('')
  }
}
