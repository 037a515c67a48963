const ESCAPES = /(?:%[0-9a-f]{2})+/gi
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** Decodes percent-escapes. Those that are malformed or not UTF-8 stay, so that different bytes stay different. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text
  return text.replace(ESCAPES, (run) => {
    try {
      return strictUtf8.decode(Uint8Array.from(run.slice(1).split('%'), (hex) => Number.parseInt(hex, 16)))
    } catch {
      return run.toUpperCase()
    }
  })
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
