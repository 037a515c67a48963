// Parses YAML as people write it, which is a little more than the specification allows.
import type { Event } from 'js-yaml'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { placeIn } from '../json/parse.ts'
import { parseEvents, YAMLException } from './library.ts'

export class YamlSyntaxError extends Error {
  readonly place: string

  constructor(text: string, offset: number, message: string) {
    super(message)
    this.place = placeIn(text, offset)
  }
}

export interface Parsed {
  /** The text that the events' offsets point into. It has the same lines as the source. */
  readonly text: string
  readonly events: Event[]
}

/** Text that was once decoded wrongly has these. They are hidden from the parser and stay in the values. */
const UNPRINTABLE = /[^\P{Cc}\0\t\n]|[\uFFFE\uFFFF]/gu

/** A header, and the lines that are indented as far as the first. With a stated indentation, all indented lines. */
const BLOCK_SCALAR =
  /(?<!\S)[|>](?:[-+]?[ \t]*(?:#.*)?\n(?: *\n)*( +).*(?:\n(?:\1.*| *$))*|[-+]?\d[-+]?(?: .*)?(?:\n(?: .*|$))+)/
const BRACKET_LINE = /^ *[\]}]/

/** Throws `YamlSyntaxError` or `LimitError`. */
export function parseToEvents(source: string): Parsed {
  const text = source.replace(/\r\n?/g, '\n')
  try {
    return parseStrictly(text)
  } catch (error) {
    if (!(error instanceof YamlSyntaxError && error.message.includes('deficient indentation'))) throw error
    return parseStrictly(withBracketsIndented(text))
  }
}

/** A closing bracket is often put right under its key, as in JSON. The specification wants it further in. */
function withBracketsIndented(text: string): string {
  const either = new RegExp(`${BLOCK_SCALAR.source}|${BRACKET_LINE.source}`, 'gm')
  return text.replace(either, (found) => (/^[|>]/.test(found) ? found : ` ${found}`))
}

function parseStrictly(text: string): Parsed {
  try {
    // The parser counts more levels than a document has, so the exact limit is applied later.
    return { text, events: parseEvents(text.replace(UNPRINTABLE, '_'), { maxDepth: 2 * LIMITS.jsonDepth }) }
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    if (error.reason.includes('maxDepth')) throw new LimitError('jsonDepth', 'YAML nesting')
    throw new YamlSyntaxError(text, error.mark?.position ?? 0, `not valid YAML: ${error.reason.slice(0, 200)}`)
  }
}
