// A syntax is one way in which text gives a value a name.

/** The start and the end of a value, without its quotes. */
export type Span = readonly [start: number, end: number]

export interface Syntax {
  /** Ends where a value starts. It captures the value's name, unless every such value is a credential. */
  readonly lead: RegExp
  value(text: string, start: number, name: string): Span
  /** Whether it is of parameters and cookies, to which declared names apply. */
  readonly isOfParameters?: true
}

/** A value that is whatever a sticky pattern matches. */
export const matching =
  (pattern: RegExp) =>
  (text: string, start: number): Span => {
    pattern.lastIndex = start
    return [start, pattern.test(text) ? pattern.lastIndex : start]
  }

/** JSON within a JSON string has backslashes before its quotes. */
const openingQuote = matching(/\\{0,7}["']/y)

/** A value in quotes, or else one that `bare` matches. */
export const quotedOr =
  (bare: RegExp, { escapes }: { escapes: boolean }) =>
  (text: string, start: number): Span => {
    const [, inside] = openingQuote(text, start)
    if (inside === start) return matching(bare)(text, start)
    const quote = text.slice(start, inside)
    let end = text.indexOf(quote, inside)
    while (escapes && end >= 0 && isEscaped(text, end, quote)) end = text.indexOf(quote, end + quote.length)
    return [inside, end < 0 ? text.length : end]
  }

/** Each level of quoting doubles the backslashes, so one backslash of the value is as long as its quote. */
function isEscaped(text: string, at: number, quote: string): boolean {
  let backslashes = 0
  while (text[at - backslashes - 1] === '\\') backslashes++
  return backslashes % (2 * quote.length) !== 0
}
