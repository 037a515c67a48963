// A request as the journal keeps it: masked, and its body cut.

import type { JournalEntry } from '../api/journal.ts'
import { latin1Bytes, latin1Text, toBase64, utf8Bytes } from '../base/bytes.ts'
import { EXAMINED_BYTES, type Mask } from '../secrets/mask.ts'
import { decodeText } from '../syntax/charset.ts'
import { headerText } from '../syntax/http/header-text.ts'
import { charsetOf } from '../syntax/http/media-type.ts'
import { parseQuery } from '../syntax/http/url.ts'
import { parseJson } from '../syntax/json/parse.ts'
import { type Json, type JsonObject, objectOf, stringifyJson } from '../syntax/json/value.ts'
import { RUN_LIMITS } from './limits.ts'

const KEPT = RUN_LIMITS.journalBodyBytes

type Recorded = JournalEntry['request']

/** Without its selectors and the access key. The path and the query are still encoded. */
interface SentRequest {
  readonly method: string
  readonly path: string
  readonly search: string
  readonly headers: Headers
  readonly body: Uint8Array
}

export function recordedRequest({ method, path, search, headers, body }: SentRequest, mask: Mask): Recorded {
  const masked = (fields: Iterable<readonly [string, Json]>): JsonObject =>
    objectOf([...fields].map(([name, value]) => [mask.text(name), mask.value(name, value)]))
  return {
    method,
    path: mask.value('', path) as string,
    query: masked(parseQuery(search)) as Recorded['query'],
    headers: masked([...headers].map(([name, value]) => [name, headerText(value)])) as Recorded['headers'],
    body: body.length ? recordedBody(body, charsetOf(headers.get('content-type') ?? undefined), mask) : null,
  }
}

/** Masked before the cut is made, so that the cut cannot split a credential and hide it from the mask. */
function recordedBody(body: Uint8Array, charset: string | undefined, mask: Mask): Recorded['body'] {
  const examined = body.subarray(0, EXAMINED_BYTES)
  const text = decodeText(examined, charset)
  // The last character may have been cut in two.
  const binary = /[\uFFFD]|[^\P{Cc}\t\n\r\f]/u.test(body.length > EXAMINED_BYTES ? text.slice(0, -1) : text)
  const bytes = binary ? latin1Bytes(mask.value('', latin1Text(examined)) as string) : utf8Bytes(maskedText(text, mask))
  const kept = bytes.subarray(0, KEPT)
  return {
    size: body.length,
    truncated: bytes.length > KEPT || body.length > EXAMINED_BYTES,
    encoding: binary ? 'base64' : 'text',
    content: binary ? toBase64(kept) : new TextDecoder().decode(kept, { stream: true }),
  }
}

/** JSON is masked field by field, and keeps its layout when it holds no credential. */
function maskedText(text: string, mask: Mask): string {
  try {
    const json = parseJson(text)
    const masked = stringifyJson(mask.value('', json))
    if (masked !== stringifyJson(json)) return masked
  } catch {
    // It is not JSON, so it is masked as text.
  }
  return mask.value('', text) as string
}
