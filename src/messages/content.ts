// A message as JSON carries it, in both directions.
import type * as api from '../api/messages.ts'
import { invalid } from '../api/refusal.ts'
import { fromBase64, NO_BYTES, toBase64, utf8Bytes } from '../base/bytes.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import type { MessageContent } from '../contract/interaction.ts'
import { charsetFor, examplePayload } from '../responding/payload.ts'
import { decodeText, encodeText } from '../syntax/charset.ts'
import { charsetOf, mediaKindOf } from '../syntax/http/media-type.ts'
import { tryParseJson } from '../syntax/json/parse.ts'
import { objectOf, stringifyJson } from '../syntax/json/value.ts'

export function contentAsJson({ body, contentType, metadata }: ActualMessage): api.MessageContent {
  const rest = { contentType: contentType ?? null, metadata }
  if (!body.length) return { body: '', encoding: 'text', ...rest }
  const kind = mediaKindOf(contentType ?? '')
  const charset = charsetFor(contentType ?? '', decodeText(body.subarray(0, 200), undefined))
  const text = kind === 'binary' ? undefined : decodeText(body, charset)
  if (text === undefined || text.includes('\uFFFD')) return { body: toBase64(body), encoding: 'base64', ...rest }
  const json = kind === 'json' ? tryParseJson(text) : undefined
  return json === undefined ? { body: text, encoding: 'text', ...rest } : { body: json, encoding: 'json', ...rest }
}

/** The contract's example, without generators. */
export function exampleOf({ body, metadata }: MessageContent): api.MessageContent {
  const payload = examplePayload(body)
  return contentAsJson({
    body: payload?.bytes ?? NO_BYTES,
    contentType: payload?.contentType ?? body?.contentType,
    metadata: objectOf(metadata.map(({ name, value }) => [name, value])),
  })
}

export function actualMessage(given: Partial<api.MessageContent>): ActualMessage {
  const { body = '', encoding = typeof body === 'string' ? 'text' : 'json', metadata = {} } = given
  const contentType = given.contentType ?? undefined
  if (encoding === 'json') return { body: utf8Bytes(stringifyJson(body)), contentType, metadata }
  if (typeof body !== 'string') throw invalid(`request.body must be a string when its encoding is ${encoding}.`)
  const bytes = encoding === 'text' ? encodeText(body, charsetOf(contentType)) : fromBase64(body)
  if (!bytes) throw invalid('request.body is not base64.')
  return { body: bytes, contentType, metadata }
}
