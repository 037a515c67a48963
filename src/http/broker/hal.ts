// The forms in which broker clients send and expect documents.
import type { ValidateFunction } from 'ajv'
import { Refusal } from '../../api/refusal.ts'
import { utf8Text } from '../../base/bytes.ts'
import { encodeText } from '../../syntax/http/url.ts'
import { type Json, stringifyJson } from '../../syntax/json/value.ts'
import type { Incoming } from '../incoming.ts'

export const brokerUrl = (incoming: Incoming): string => `${incoming.baseUrl}/__broker`

/** A name as a path segment that survives platforms which decode `%2F`. */
export const segmentOf = (name: string): string => encodeText(name.replaceAll('/', '~'))

function halText(text: string, status: number): Response {
  const headers = {
    'Content-Type': 'application/hal+json;charset=utf-8',
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  }
  return new Response(text, { status, headers })
}

/** Keeps the number literals and the key order of a pact. */
export const hal = (document: Json, status = 200): Response => halText(stringifyJson(document), status)

/** For a document of our own. Fields that are undefined are left out. */
export const plainHal = (document: object, status = 200): Response => halText(JSON.stringify(document), status)

/** The request's JSON body, which `validate` holds to be a `Document`. An empty body stands for `{}`. */
export async function readDocument<Document>(incoming: Incoming, validate: ValidateFunction): Promise<Document> {
  const text = utf8Text(await incoming.body('contractFileBytes'))
  let document: unknown
  try {
    document = JSON.parse(text || '{}')
  } catch {
    throw new Refusal(400, 'Invalid request', 'The request body is not JSON.')
  }
  if (validate(document)) return document as Document
  const { instancePath, message, params } = validate.errors?.[0] ?? {}
  const allowed = params?.allowedValues ? `: ${params.allowedValues.filter(Boolean).join(', ')}` : ''
  throw new Refusal(
    400,
    'Invalid request',
    `${instancePath?.slice(1, 200) || 'The request body'} ${message}${allowed}.`,
  )
}
