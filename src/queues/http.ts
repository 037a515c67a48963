import { toBase64, utf8Bytes } from '../base/bytes.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import { percentDecode } from '../syntax/http/url.ts'
import { stringifyJson } from '../syntax/json/value.ts'
import { type Parcel, Undelivered } from './driver.ts'

/** One POST for each message. */
export function httpDriver(address: string, { body, contentType, metadata }: ActualMessage): Parcel {
  const url = new URL(address)
  // Pact's own header for the metadata of a message that travels over HTTP.
  const headers = new Headers({ 'Pact-Message-Metadata': toBase64(utf8Bytes(stringifyJson(metadata))) })
  if (contentType) headers.set('Content-Type', contentType.replace(/[^ -~]/g, ''))
  if (url.username || url.password) {
    headers.set('Authorization', `Basic ${toBase64(utf8Bytes(percentDecode(`${url.username}:${url.password}`)))}`)
    url.username = ''
    url.password = ''
  }
  return {
    omitted: [],
    async send(signal): Promise<number> {
      const response = await fetch(url, { method: 'POST', headers, body: body as BodyInit, redirect: 'manual', signal })
      await response.body?.cancel()
      if (response.status >= 400) throw new Undelivered(`answered ${response.status}`)
      if (!response.ok) throw new Undelivered(`answered ${response.status}, and redirects are not followed`)
      return response.status
    },
  }
}
