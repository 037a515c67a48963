// Groovy's six ways to write a string, and their escapes.
import { GroovySyntaxError } from './syntax.ts'

export interface Quoting {
  readonly open: string
  readonly close: string
  readonly interpolates: boolean
  readonly spansLines: boolean
}

const QUOTINGS: readonly Quoting[] = [
  { open: "'''", close: "'''", interpolates: false, spansLines: true },
  { open: '"""', close: '"""', interpolates: true, spansLines: true },
  { open: "'", close: "'", interpolates: false, spansLines: false },
  { open: '"', close: '"', interpolates: true, spansLines: false },
  { open: '$/', close: '/$', interpolates: true, spansLines: true },
  { open: '/', close: '/', interpolates: true, spansLines: true },
]

const ESCAPE = /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|([btnfrs\n"'\\$]))/y
const LETTERS: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', s: ' ', '\n': '' }

/** The kind of string that starts here, if one does. After a value, a slash divides. */
export const quotingAt = (text: string, at: number, mayDivide: boolean): Quoting | undefined =>
  QUOTINGS.find(({ open }) => text.startsWith(open, at) && !(open === '/' && mayDivide))

/** What the escape at this place stands for, and how long it is. Undefined when there is none. */
export function unescaped(
  { open }: Quoting,
  text: string,
  at: number,
  line: number,
): { text: string; length: number } | undefined {
  const [first, second = ''] = [text[at], text[at + 1]]
  if (open === '$/')
    return first === '$' && (second === '$' || second === '/') ? { text: second, length: 2 } : undefined
  if (first !== '\\') return undefined
  if (open === '/' && second === '/') return { text: '/', length: 2 }
  ESCAPE.lastIndex = at
  const [whole, hex, octal, letter = ''] = ESCAPE.exec(text) ?? []
  if (whole && hex) return { text: String.fromCharCode(Number.parseInt(hex, 16)), length: whole.length }
  if (open === '/') return undefined
  if (!whole) throw new GroovySyntaxError(line, `"\\${second}" is no escape; write two backslashes for one`)
  const meant = octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (LETTERS[letter] ?? letter)
  return { text: meant, length: whole.length }
}
