import { LIMITS, LimitError } from '../../base/limits.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { MemoryMeter } from './memory-meter.ts'
import { assign, type Json, type JsonObject, numberOf } from './value.ts'

/** As in "line 3, column 14". */
export function placeIn(text: string, offset: number): string {
  let line = 1
  let lineStart = 0
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++
    lineStart = at + 1
  }
  return `line ${line}, column ${offset - lineStart + 1}`
}

export class JsonSyntaxError extends Error {
  readonly place: string
  readonly reason: string

  constructor(text: string, offset: number, reason: string) {
    const place = placeIn(text, offset)
    super(`${reason} at ${place}`)
    this.place = place
    this.reason = reason
  }
}

/** Parses strict JSON without loss. Throws `JsonSyntaxError` or `LimitError`. */
export const parseJson = (text: string, maxValues: number = LIMITS.jsonValues, meter?: MemoryMeter): Json =>
  new Parser(text, maxValues, meter).document()

/** As `parseJson`, but gives undefined for text that is not JSON. */
export const tryParseJson = (text: string): Json | undefined => undefinedOn([JsonSyntaxError], () => parseJson(text))

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const SHORT_ARRAY = 1_000
const QUOTE = 0x22
const BACKSLASH = 0x5c
const COMMA = 0x2c
const COLON = 0x3a
const OPEN_ARRAY = 0x5b
const CLOSE_ARRAY = 0x5d
const OPEN_OBJECT = 0x7b
const CLOSE_OBJECT = 0x7d
const WORDS: readonly (readonly [string, Json])[] = [
  ['true', true],
  ['false', false],
  ['null', null],
]

class Parser {
  private readonly text: string
  private readonly meter: MemoryMeter | undefined
  private at = 0
  private valuesLeft: number

  constructor(text: string, maxValues: number, meter: MemoryMeter | undefined) {
    this.meter = meter
    this.valuesLeft = maxValues
    this.text = text
  }

  document(): Json {
    const value = this.value(0)
    this.peek()
    return this.at < this.text.length ? this.expected('the end of the text') : value
  }

  private value(depth: number): Json {
    if (--this.valuesLeft < 0) throw new LimitError('jsonValues', 'The number of JSON values')
    const value = this.content(depth)
    this.meter?.value(value)
    return value
  }

  private content(depth: number): Json {
    const code = this.peek()
    if (code === QUOTE) return this.string()
    if (code !== OPEN_OBJECT && code !== OPEN_ARRAY) return this.scalar()
    if (depth >= LIMITS.jsonDepth) throw new LimitError('jsonDepth', 'JSON nesting')
    this.at++
    return code === OPEN_OBJECT ? this.object(depth + 1) : this.array(depth + 1)
  }

  private object(depth: number): JsonObject {
    const object: Record<string, Json> = {}
    if (this.take(CLOSE_OBJECT)) return object
    let count = 0
    let layout = 0
    do {
      if (this.peek() !== QUOTE) this.expected('a key in double quotes')
      const key = this.string()
      if (this.meter) layout = this.meter.key(key, count++, layout)
      if (!this.take(COLON)) this.expected('":"')
      assign(object, key, this.value(depth))
    } while (this.take(COMMA))
    return this.take(CLOSE_OBJECT) ? object : this.expected('"," or "}"')
  }

  private array(depth: number): Json[] {
    const items: Json[] = []
    if (this.take(CLOSE_ARRAY)) return items
    do items.push(this.value(depth))
    while (this.take(COMMA))
    if (!this.take(CLOSE_ARRAY)) this.expected('"," or "]"')
    // A short array grows with room for 16 more items, and its copy has none.
    return items.length < SHORT_ARRAY ? items.slice() : items
  }

  private string(): string {
    const { text, at: start } = this
    let escaped = false
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code === QUOTE) {
        this.at = at + 1
        return escaped ? this.unescape(start) : text.slice(start + 1, at)
      }
      if (code < 0x20) throw new JsonSyntaxError(text, at, 'a line break or control character inside a string')
      if (code === BACKSLASH) {
        escaped = true
        at++
      }
    }
    throw new JsonSyntaxError(text, start, 'a string that never ends')
  }

  private unescape(start: number): string {
    try {
      return JSON.parse(this.text.slice(start, this.at))
    } catch {
      throw new JsonSyntaxError(this.text, start, 'an invalid backslash escape in the string')
    }
  }

  private scalar(): Json {
    const { text, at: start } = this
    NUMBER.lastIndex = start
    if (NUMBER.test(text)) {
      this.at = NUMBER.lastIndex
      if (this.at - start > LIMITS.numberLength) throw new LimitError('numberLength', 'The length of a number')
      return numberOf(text.slice(start, this.at))
    }
    for (const [word, value] of WORDS) {
      if (!text.startsWith(word, start)) continue
      this.at += word.length
      return value
    }
    return this.expected('a value')
  }

  /** The next character after white space. */
  private peek(): number {
    const { text } = this
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at)
      if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) return code
    }
    return -1
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false
    this.at++
    return true
  }

  private expected(what: string): never {
    const code = this.text.codePointAt(this.at)
    const found = code === undefined ? 'the end of the text' : JSON.stringify(String.fromCodePoint(code))
    throw new JsonSyntaxError(this.text, this.at, `expected ${what} but found ${found}`)
  }
}
