// The forms in which a stub names its URL.
import type { Condition } from '../../contract/condition.ts'
import { NONE, type Part } from '../../contract/interaction.ts'
import { canonicalPath, encodeText, splitAtQuery } from '../../syntax/http/url.ts'
import { Place } from '../place.ts'
import { equalTo } from './checks.ts'
import { validRegex } from './languages.ts'
import { sampleOfRegex } from './samples/text.ts'

export interface Target {
  readonly conditions: readonly Condition[]
  /** An example, with a rule that every matching path satisfies, for the index. */
  readonly path: Part<string>
  /** The example's query string, when the URL's form fixes it. */
  readonly query: string | undefined
}

const LONGEST_INDEXED = 2_000

/** A stretch of a regex that cannot match a question mark. */
const CLASS = String.raw`(?:\\[dw]|\[(?:a-[fz]|A-[FZ]|[01]-9|\\[dw/.-]|[\w/.:@%~+](?!-[^\]]))+-?\]|\[\^\/?\?\/?\])`
const COUNT = String.raw`(?:[*+]|\{\d+,?\d*\})?`
const WITHIN_PATH = new RegExp(
  String.raw`^\^?(?:(?:[\w/:;,=@%~-]|\\[/.-]|${CLASS}${COUNT}|\(${CLASS}${COUNT}\))(?![*+?{]))*`,
)

/** Clients escape these characters, so a URL that has them could otherwise never match. */
export const asSent = (text: string): string => text.replace(/[^!-~]+|["<>]/g, encodeText)

const pathPart = (path: string, regex?: string): Part<string> => ({
  value: canonicalPath(path),
  rules: regex === undefined ? NONE : [{ path: NONE, rules: [{ match: 'regex', regex }], combine: 'AND' }],
  generators: NONE,
})

export const ANY_URL: Target = { conditions: NONE, path: pathPart('/', '.*'), query: undefined }

/** With `whole`, the query must be the one that the URL has, letter for letter; otherwise it is free. */
export function exactTarget(url: string, whole: boolean, place: Place): Target {
  const [path, query = ''] = splitAtQuery(asSent(url))
  if (!whole && url.includes('?')) place.fail('is a path, so it cannot have a query')
  if (!path.startsWith('/')) place.warn('loose-syntax', 'does not start with a slash, so it was read as if it did')
  const conditions: Condition[] = [{ subject: { of: 'path' }, check: equalTo(path.replace(/^\/?/, '/')) }]
  if (whole) conditions.push({ subject: { of: 'queryText' }, check: equalTo(query) })
  return { conditions, path: pathPart(path), query: whole ? query : undefined }
}

/** With `whole`, the regex is about the path and the query together. */
export function patternTarget(regex: string, whole: boolean, place: Place, example?: string): Target {
  validRegex(regex, place)
  const [path, query] = splitAtQuery(example ?? sampleOfRegex(whole ? regex : regex.replace(/^\.\*/, '/')) ?? '/')
  return {
    conditions: [{ subject: { of: whole ? 'url' : 'path' }, check: { is: 'rule', rule: { match: 'regex', regex } } }],
    path: pathPart(path, whole ? pathPatternOf(regex) : regex),
    query: whole ? query : undefined,
  }
}

/** For a regex that cannot be used: every path that starts as it demands. */
export function prefixTarget(regex: string): Target {
  const place = new Place([])
  return place.attempt(() => patternTarget(pathPatternOf(regex), false, place)) ?? ANY_URL
}

/** What a regex for a whole URL is sure to ask of the path. */
function pathPatternOf(regex: string): string {
  if (regex.length > LONGEST_INDEXED) return '.*'
  let outer = regex.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, '')
  for (let depth = 0; depth < 10; depth++) outer = outer.replace(/\([^()]*\)/g, '')
  const isPlain = !outer.includes('|') && !regex.includes('\\Q')
  return `${isPlain ? WITHIN_PATH.exec(regex)?.[0] : ''}.*`
}
