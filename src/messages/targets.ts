// Posting to the places that the operator named. Their URLs may hold credentials, so no error repeats one.

import { Refusal } from '../api/refusal.ts'
import { toBase64, utf8Bytes } from '../base/bytes.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import type { Settings } from '../settings/table.ts'
import { percentDecode } from '../syntax/http/url.ts'
import { stringifyJson } from '../syntax/json/value.ts'

const TIMEOUT_MILLISECONDS = 10_000

/** URLs by name. */
export const targetsOf = ({ messageTarget }: Settings): Map<string, string> =>
  new Map(messageTarget.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]))

/** Posts the messages in order and gives the statuses. Refuses at the first that the target does not accept. */
export async function deliver(name: string, url: string, messages: readonly ActualMessage[]): Promise<number[]> {
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS)
  const statuses: number[] = []
  const failed = (status: number, cause: string): Refusal =>
    new Refusal(status, 'Delivery failed', `The target "${name}" ${cause}.`, { delivered: statuses.length })
  for (const message of messages) {
    const status = await post(new URL(url), message, signal).catch(() => {
      if (signal.aborted) throw failed(504, `did not answer within ${TIMEOUT_MILLISECONDS / 1000} seconds`)
      throw failed(502, 'could not be reached')
    })
    if (status >= 400) throw failed(502, `answered ${status}`)
    if (status < 200 || status >= 300) throw failed(502, `answered ${status}, and redirects are not followed`)
    statuses.push(status)
  }
  return statuses
}

async function post(url: URL, { body, contentType, metadata }: ActualMessage, signal: AbortSignal): Promise<number> {
  // Pact's own header for the metadata of a message that travels over HTTP.
  const headers = new Headers({ 'Pact-Message-Metadata': toBase64(utf8Bytes(stringifyJson(metadata))) })
  if (contentType) headers.set('Content-Type', contentType.replace(/[^ -~]/g, ''))
  if (url.username || url.password) {
    headers.set('Authorization', `Basic ${toBase64(utf8Bytes(percentDecode(`${url.username}:${url.password}`)))}`)
    url.username = ''
    url.password = ''
  }
  const response = await fetch(url, { method: 'POST', headers, body: body as BodyInit, redirect: 'manual', signal })
  await response.body?.cancel()
  return response.status
}
