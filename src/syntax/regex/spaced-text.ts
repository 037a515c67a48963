// Pact's libraries turn a GraphQL query into a pattern that is fixed text with `\s*` for each space. A catalog may
// hold thousands of them, each a kilobyte long, so they are matched straight from their source, with no program.

const SPACED_TEXT = /^(?:[^\\^$.|?*+()[\]{}\s\ud800-\udfff]|\\[!-/:-@[-^`{-~]|\\s\*)+$/
const BACKSLASH = 0x5c
const LETTER_S = 0x73

/** Whether a pattern holds nothing but fixed text and `\s*`. */
export const isSpacedText = (source: string): boolean => SPACED_TEXT.test(source)

/** The fixed text of such a pattern, run together. */
export const fixedTextOf = (source: string): string => source.replace(/\\s\*|\\(.)/g, '$1')

/** Whether such a pattern matches the whole text. Its fixed text has no space, so there is never a choice to undo. */
export function matchesSpacedText(source: string, text: string): boolean {
  let at = 0
  for (let next = 0; next < source.length; next++) {
    const isEscaped = source.charCodeAt(next) === BACKSLASH
    if (isEscaped) next++
    const wanted = source.charCodeAt(next)
    if (isEscaped && wanted === LETTER_S) {
      next++
      while (isSpace(text.charCodeAt(at))) at++
    } else if (text.charCodeAt(at++) !== wanted) return false
  }
  return at === text.length
}

const isSpace = (code: number): boolean => code === 0x20 || (code >= 0x09 && code <= 0x0d)
