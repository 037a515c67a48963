// A schema's patterns are ECMAScript's. Our engine reads Java's and its kin, so the few differences are spelt out.
import { MAX_LENGTH } from '../regex/parse.ts'
import { type Regex, tryCompileRegex } from '../regex/regex.ts'

const SPACES = '\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff'
const TOKEN = /\\[pP]\{digit\}|\\.|\[(?:\\.|[^\]\\])*\]?|[$.]|,\d{10,}\}/gs
/** Flags, quoting, intersections and POSIX classes show that the author wrote for another engine. */
const FOREIGN = /\(\?[a-z]+[):]|\\Q|&&\[|\[:[a-z]+:\]/

const IN_CLASS: Readonly<Record<string, string>> = {
  '[': '\\[',
  '&': '\\&',
  '\\s': SPACES,
  '\\S': `[^${SPACES}]`,
  '\\v': '\\x0b',
}
const OUTSIDE: Readonly<Record<string, string>> = {
  '\\S': `[^${SPACES}]`,
  '\\v': '\\x0b',
  $: '\\z',
  '.': '[^\\n\\r\\u2028\\u2029]',
  '\\s': `[${SPACES}]`,
  '\\p{digit}': '\\p{Nd}',
  '\\P{digit}': '\\P{Nd}',
  '[]': '(?!)',
  '[^]': '[\\s\\S]',
}

const KEPT_PATTERNS = 2_000
const translations = new Map<string, string>()

/** The pattern in the dialect of `compileRegex`. */
export function translated(pattern: string): string {
  if (pattern.length > MAX_LENGTH) return pattern
  let translation = translations.get(pattern)
  if (translation === undefined) {
    translation = FOREIGN.test(pattern) ? pattern : pattern.replace(TOKEN, translatedToken)
    if (translations.size >= KEPT_PATTERNS) translations.clear()
    translations.set(pattern, translation)
  }
  return translation
}

function translatedToken(token: string): string {
  // No text is as long as a count of ten digits, which Java refuses.
  if (token.startsWith(',')) return ',}'
  if (!token.startsWith('[')) return OUTSIDE[token] ?? token
  return OUTSIDE[token] ?? `[${token.slice(1).replace(/\\.|[[&]/gs, (member) => IN_CLASS[member] ?? member)}`
}

/** Undefined for a pattern that does not compile. */
export const regexOf = (pattern: string): Regex | undefined => tryCompileRegex(translated(pattern))
