const TAIL = '%[89ab][0-9a-f]'
/** One character in UTF-8: neither overlong, nor a surrogate, nor past U+10FFFF. */
const CHARACTER = new RegExp(
  `%[0-7][0-9a-f]|%(?:c[2-9a-f]|d[0-9a-f])${TAIL}|(?:%e0%[ab][0-9a-f]|%ed%[89][0-9a-f]|%e[1-9abcef]${TAIL})${TAIL}|` +
    `(?:%f0%[9ab][0-9a-f]|%f4%8[0-9a-f]|%f[1-3]${TAIL})${TAIL}${TAIL}|(%[0-9a-f]{2})`,
  'gi',
)

/** Decodes percent-escapes. Those that are malformed or not UTF-8 stay, so that different bytes stay different. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text
  return text.replace(CHARACTER, (character, stray?: string) => stray?.toUpperCase() ?? decodeURIComponent(character))
}

/**
 * The one spelling of a path: a leading slash, and escapes decoded once.
 * An encoded slash stays `%2F`, being no separator; a percent sign that would then read as an escape stays `%25`.
 */
export function canonicalPath(path: string): string {
  const rooted = path.startsWith('/') ? path : `/${path}`
  if (!rooted.includes('%')) return rooted
  return rooted
    .split('/')
    .map((segment) =>
      percentDecode(segment)
        .replace(/%(?=2F|25)/gi, '%25')
        .replaceAll('/', '%2F'),
    )
    .join('/')
}

/** Percent-encodes a canonical path for the wire. */
export const encodePath = (path: string): string =>
  path.replace(/%(?!2F|25)|[^\w%/.~!$&'()*+,;=:@-]+/g, (text) => encodeText(text))

/** As encodeURIComponent, without throwing on half a surrogate pair. */
export const encodeText = (text: string): string => encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'))

/** Parses a query string or form body. A name without `=` has the value "". */
export function parseQuery(text: string): Map<string, string[]> {
  const query = new Map<string, string[]>()
  for (const pair of text.replaceAll('+', ' ').split('&')) {
    if (!pair) continue
    const split = pair.indexOf('=')
    const name = percentDecode(split < 0 ? pair : pair.slice(0, split))
    const value = split < 0 ? '' : percentDecode(pair.slice(split + 1))
    const values = query.get(name)
    if (values) values.push(value)
    else query.set(name, [value])
  }
  return query
}

export function formatQuery(query: Iterable<readonly [string, readonly string[]]>): string {
  return [...query]
    .flatMap(([name, values]) => values.map((value) => `${encodeText(name)}=${encodeText(value)}`))
    .join('&')
}

export function splitAtQuery(url: string): readonly [path: string, query: string | undefined] {
  const at = url.indexOf('?')
  return at < 0 ? [url, undefined] : [url.slice(0, at), url.slice(at + 1)]
}
