import { Refusal } from '../api/refusal.ts'
import { BudgetError } from '../base/budget.ts'
import { utf8Bytes } from '../base/bytes.ts'
import { LimitError } from '../base/limits.ts'
import { type Log, messageOf } from '../base/log.ts'
import type { Reply } from '../contract/exchange.ts'
import { StorageError } from '../storage/blob-store.ts'
import { type JsonObject, stringifyJson } from '../syntax/json/value.ts'

export function problemReply(status: number, title: string, detail: string, fields: JsonObject = {}): Reply {
  const headers: [string, string][] = [
    ['Content-Type', 'application/problem+json'],
    ['Cache-Control', 'no-store'],
  ]
  if (status === 503) headers.push(['Retry-After', '1'])
  return { status, headers, body: utf8Bytes(`${stringifyJson({ title, status, detail, ...fields })}\n`) }
}

/** A whole error response, for callers outside the mock route. */
export function problem(status: number, title: string, detail: string, fields?: JsonObject): Response {
  const { headers, body } = problemReply(status, title, detail, fields)
  return new Response(body as BodyInit, {
    status,
    headers: { ...Object.fromEntries(headers), 'X-Pact-Result': 'error' },
  })
}

/** What a caller is told of anything thrown. */
export function refusalOf(error: unknown, log: Log): Refusal {
  if (error instanceof Refusal) return error
  if (error instanceof LimitError) return new Refusal(413, 'Past a limit', `${error.message}.`, { limit: error.limit })
  if (error instanceof BudgetError)
    return new Refusal(413, 'Past a limit', `${error.message}.`, { limit: 'matchingSteps' })
  if (error instanceof StorageError) return new Refusal(503, 'Storage failed', error.message)
  log.error?.(`Unexpected failure: ${error instanceof Error ? error.stack : messageOf(error)}`)
  return new Refusal(500, 'Unexpected failure', 'This is a fault in pacthost; its log has the details.')
}
