// Reading and writing the JSON of the admin routes, without loss.
import { invalid, unknownName } from '../../api/refusal.ts'
import { utf8Text } from '../../base/bytes.ts'
import { parseQuery } from '../../syntax/http/url.ts'
import { JsonSyntaxError, parseJson } from '../../syntax/json/parse.ts'
import { isObject, type Json, type JsonObject, stringifyJson } from '../../syntax/json/value.ts'
import type { Incoming } from '../incoming.ts'

export const json = (value: Json, status = 200): Response =>
  new Response(stringifyJson(value), { status, headers: { 'Content-Type': 'application/json' } })

/** The body as a JSON object, whatever its content type. An empty body is an empty object. */
export async function readObject(incoming: Incoming): Promise<JsonObject> {
  const text = utf8Text(await incoming.body())
  try {
    const value = text.trim() ? parseJson(text) : {}
    if (!isObject(value)) throw invalid('The body must be a JSON object.')
    return value
  } catch (error) {
    throw error instanceof JsonSyntaxError ? invalid(`The body is not JSON: ${error.message}.`) : error
  }
}

/** The query parameters. One that is not among `known` is refused, since ignoring a filter would mislead. */
export function readQuery<Name extends string>(
  incoming: Incoming,
  known: readonly Name[],
): Partial<Record<Name, string>> {
  const query = [...parseQuery(incoming.search)]
  for (const [name] of query) if (!known.includes(name as Name)) throw unknownName('query parameter', name, known)
  return Object.fromEntries(query.map(([name, values]) => [name, values.join(',')])) as Record<Name, string>
}
