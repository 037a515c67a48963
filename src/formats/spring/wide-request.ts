// The request of a contract that is left out. It matches all that the contract would, and perhaps more.
import type { Condition } from '../../contract/condition.ts'
import { ANY_METHOD, type HttpRequest, NONE } from '../../contract/interaction.ts'
import { entriesOf, field, isArray, isObject, type JsonObject, keysOf, objectOf } from '../../syntax/json/value.ts'
import { objectOrEmpty, requestOf, understood } from '../stubs/left-out.ts'
import type { Files } from '../stubs/origin.ts'
import { methodIn } from '../stubs/reply.ts'
import { ANY_URL, exactTarget, prefixTarget, type Target } from '../stubs/url.ts'
import { type Given, objectIn } from '../stubs/values.ts'
import { CONTENT_KEYS } from './content.ts'
import { VALUE_KEYS } from './matchers.ts'
import { MATCHER_KEYS, readRequest, readTarget } from './request.ts'

/** Undefined when the contract has no request that looks like Spring's. */
export function wideRequest(contract: JsonObject, files: Files): HttpRequest | undefined {
  const raw = objectOrEmpty(contract.request)
  if (raw.method == null && raw.url == null && raw.urlPath == null) return undefined
  const method = understood((place) => methodIn(raw.method, place)) ?? ANY_METHOD
  const target = wideTarget(raw, objectOrEmpty(raw.matchers))
  // A matcher loosens an example, so beside an unknown kind of matcher no example is sure to be asked for.
  const matchers = understood((place) => objectIn(raw.matchers, place, MATCHER_KEYS))
  if (!matchers) return requestOf(method, target, NONE)

  const conditionsOf = (piece: JsonObject): readonly Condition[] =>
    understood((place) => readRequest({ method: 'GET', urlPath: '/', ...piece }, files, place))?.conditions ?? NONE
  const named = ['queryParameters', 'headers', 'cookies']
    .flatMap((key) => piecesByName(key, raw[key], matchers[key]))
    .flatMap(conditionsOf)
    .filter(({ subject }) => 'name' in subject)
  const isMatchedByTool = objectOrEmpty(objectOrEmpty(contract.metadata).verifier).tool != null
  const onBody = isMatchedByTool ? NONE : conditionsOf(bodyPiece(raw, matchers))
  return requestOf(method, target, [...named, ...onBody.filter(({ subject }) => subject.of === 'body')])
}

/** A request for each name, which holds that name's example and matchers. */
function piecesByName(key: string, examples: Given, matchers: Given): JsonObject[] {
  const list = matchers ?? []
  if (!isArray(list) || !list.every((one) => isObject(one) && typeof one.key === 'string')) return []
  const nameOf = (matcher: Given): string => String(objectOrEmpty(matcher).key)
  const given = objectOrEmpty(examples)
  return [...new Set([...keysOf(given), ...list.map(nameOf)])].map((name) => {
    const example = field(given, name)
    return {
      [key]: example === undefined ? null : objectOf([[name, example]]),
      matchers: { [key]: list.filter((matcher) => nameOf(matcher) === name) },
    }
  })
}

/** The headers are there for the content type, which says how the body is compared. */
const bodyPiece = (raw: JsonObject, { body = null, multipart = null }: JsonObject): JsonObject => ({
  ...objectOf(entriesOf(raw).filter(([key]) => [...CONTENT_KEYS, 'multipart', 'headers'].includes(key))),
  matchers: { body, multipart },
})

function wideTarget(raw: JsonObject, matchers: JsonObject): Target {
  const namesParameters = [raw.queryParameters, matchers.queryParameters].some((one) => Object.keys(one ?? {}).length)
  const target = understood((place) =>
    readTarget(raw, objectIn(matchers.url, place, VALUE_KEYS), namesParameters, place),
  )
  if (target) return target
  const [url, { regex }] = [raw.urlPath ?? raw.url, objectOrEmpty(matchers.url)]
  if (typeof regex === 'string') return prefixTarget(regex)
  if (matchers.url != null || typeof url !== 'string') return ANY_URL
  return understood((place) => exactTarget(url.replace(/\?.*/s, ''), false, place)) ?? ANY_URL
}
