// WireMock's JSON: it may have comments and single quotes, and whatever follows the first value is ignored.

const TOKEN =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'([^'\\\n]*(?:\\.[^'\\\n]*)*)('?)|\/\/[^\r\n]*|\/\*[\s\S]*?(\*\/|$)|[[\]{}]/g

export interface StrictText {
  /** Strict JSON, if WireMock can read the text. Its lines are those of the text. */
  readonly json: string
  /** Whether more than white space and comments follows the first value. */
  readonly hasRest: boolean
}

export function toStrictJson(text: string): StrictText {
  let depth = 0
  let end: number | undefined
  let growth = 0
  const strict = text.replace(TOKEN, (token, inside?: string, quote?: string, close?: string, at = 0) => {
    if (token === '{' || token === '[') depth++
    if ((token === '}' || token === ']') && --depth === 0) end ??= at + growth + 1
    let written = token
    if (inside !== undefined) written = `"${requoted(inside)}${quote && '"'}`
    else if (token.startsWith('"') && token.includes("\\'")) written = token.replace(/\\./g, withBareApostrophe)
    else if (token.startsWith('/') && close !== '') written = token.replace(/[^\r\n]/g, ' ')
    growth += written.length - token.length
    return written
  })
  return { json: strict.slice(0, end), hasRest: end !== undefined && /\S/.test(strict.slice(end)) }
}

const withBareApostrophe = (escaped: string): string => (escaped === "\\'" ? "'" : escaped)

const requoted = (inside: string): string =>
  inside.replace(/\\.|"/g, (found) => (found === '"' ? '\\"' : withBareApostrophe(found)))
