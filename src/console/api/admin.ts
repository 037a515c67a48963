import { Refusal } from '../../api/refusal.ts'
import { parseJson } from '../../syntax/json/parse.ts'
import { isObject, type Json, type JsonObject, stringifyJson } from '../../syntax/json/value.ts'
import { secrets } from './secrets.ts'

/** The mock's URL as this browser reaches it, with any stage or base path. */
export const MOCK_URL: string = location.origin + location.pathname.replace(/\/__admin\/?$/, '')

export type Query = Readonly<Record<string, string | undefined>>

/** With its `?`, and without the parameters that are empty. */
export function queryText(query: Query): string {
  const pairs = Object.entries(query).filter((pair): pair is [string, string] => Boolean(pair[1]))
  return pairs.length ? `?${new URLSearchParams(pairs)}` : ''
}

/** Calls a route under /__admin. Throws `Refusal` unless it succeeds, with the status 0 when nothing answers. */
export async function request(method: string, path: string, body?: BodyInit): Promise<Response> {
  const headers = new Headers(body ? { 'Content-Type': 'application/json' } : {})
  if (secrets.adminToken) headers.set('Authorization', `Bearer ${secrets.adminToken}`)
  const response = await fetch(`${MOCK_URL}/__admin${path}`, { method, headers, body, redirect: 'error' }).catch(() => {
    throw new Refusal(0, 'The mock did not answer', `Check that it is still running at ${MOCK_URL}.`)
  })
  if (response.ok) return response
  const problem = objectIn(await response.text()) ?? {}
  const { title = `The answer was ${response.status}`, detail = 'Something in front of the mock gave it.' } = problem
  throw new Refusal(response.status, String(title), String(detail), problem)
}

/** As `request`, with JSON both ways and number literals kept. */
export async function admin<Answer>(method: string, path: string, body?: Blob | object): Promise<Answer> {
  const response = await request(method, path, body instanceof Blob ? body : body && stringifyJson(body as Json))
  const answer = objectIn(await response.text())
  if (answer) return answer as Answer
  throw new Refusal(response.status, 'Not an answer of pacthost', 'Something in front of the mock gave it.')
}

/** Undefined for text that is not JSON, or is past a limit. */
export function jsonIn(text: string, mostValues = 100_000): Json | undefined {
  try {
    return parseJson(text, mostValues)
  } catch {
    return undefined
  }
}

export function objectIn(text: string): JsonObject | undefined {
  const value = jsonIn(text, Number.POSITIVE_INFINITY)
  return isObject(value) ? value : undefined
}
