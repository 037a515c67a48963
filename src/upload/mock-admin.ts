// Calls the admin routes of a deployed mock.
import { utf8Text } from '../base/bytes.ts'
import { type Received, type Send, sendPatiently, shownUrl } from '../base/http-client.ts'
import { UsageError } from '../base/usage-error.ts'
import { tryParseJson } from '../syntax/json/parse.ts'
import { isObject, type JsonObject } from '../syntax/json/value.ts'

export interface MockAdmin {
  /** Safe to print. */
  readonly name: string
  /** Gives any answer, unless its status is 300 or more and not among `allowed`. */
  request(method: string, route: string, allowed?: readonly number[]): Promise<Received>
  /** Gives the JSON of a success. */
  call<Answer = JsonObject>(method: string, route: string, body?: Uint8Array): Promise<Answer>
}

export const encodeKey = (key: string): string => key.split('/').map(encodeURIComponent).join('/')

function hintFor(status: number, title: unknown): string {
  if (status === 401) return ' Give it by --admin-token or PACTHOST_ADMIN_TOKEN.'
  return title === 'No such admin route' ? ' The mock may run an earlier release of pacthost than this command.' : ''
}

export function mockAdmin(given: URL, token: string | undefined, send: Send): MockAdmin {
  // Ignoring one would write to the main pacts, and prune them.
  const selector = /\/__(?:branch|provider|consumer|state|run)(?=\/)/.exec(given.pathname)?.[0]
  if (selector) throw new UsageError(`--to must be the mock's own URL, without ${selector}/; a branch has its own flag`)
  const base = given.origin + given.pathname.replace(/\/__(?:admin|broker|key)(?:\/.*)?$|\/+$/, '')
  const headers = { 'Content-Type': 'application/octet-stream', ...(token && { Authorization: `Bearer ${token}` }) }

  const urlOf = (route: string): URL => new URL(`${base}/__admin/${route}`)
  const exchange = (method: string, route: string, body?: Uint8Array): Promise<Received> =>
    sendPatiently(send, urlOf(route), { method, headers, body, timeoutMilliseconds: 120_000 })

  function failure(method: string, route: string, { status, body }: Received): Error {
    const json = tryParseJson(utf8Text(body))
    const problem = isObject(json) ? json : {}
    const detail = typeof problem.detail === 'string' ? problem.detail : 'Is that the URL of a pacthost?'
    return new Error(
      `${method} ${shownUrl(urlOf(route))} answered ${status}. ${detail}${hintFor(status, problem.title)}`,
    )
  }

  return {
    name: shownUrl(new URL(base)),
    async request(method, route, allowed = []): Promise<Received> {
      const received = await exchange(method, route)
      if (received.status < 300 || allowed.includes(received.status)) return received
      throw failure(method, route, received)
    },
    async call<Answer>(method: string, route: string, body?: Uint8Array): Promise<Answer> {
      const received = await exchange(method, route, body)
      const json = received.status === 204 ? {} : tryParseJson(utf8Text(received.body))
      if (received.status < 300 && isObject(json)) return json as Answer
      throw failure(method, route, received)
    },
  }
}
