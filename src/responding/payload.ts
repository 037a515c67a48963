import { utf8Bytes } from '../base/bytes.ts'
import type { Body } from '../contract/interaction.ts'
import { decodeText, encodeText } from '../syntax/charset.ts'
import { charsetOf } from '../syntax/http/media-type.ts'
import { stringifyJson } from '../syntax/json/value.ts'

/** A body that is ready to send. */
export interface Payload {
  readonly bytes: Uint8Array
  readonly contentType: string
}

const XML_ENCODING = /^\uFEFF?<\?xml[^>]{0,100}?\sencoding\s*=\s*["']([\w.:-]{1,40})["']/

/** The charset that the content type names, or else an XML declaration at the start of the text. */
export const charsetFor = (contentType: string, text: string): string | undefined =>
  charsetOf(contentType) ?? XML_ENCODING.exec(text)?.[1]?.toLowerCase()

export function textPayload(text: string, contentType: string): Payload {
  const charset = charsetFor(contentType, text)
  return { bytes: charset && charset !== 'utf-8' ? withoutLoss(text, charset) : utf8Bytes(text), contentType }
}

/** What the charset cannot hold is escaped in JSON. Any other such text goes out as UTF-8. */
function withoutLoss(text: string, charset: string): Uint8Array {
  const bytes = encodeText(text, charset)
  if (decodeText(bytes, charset) === text.replace(/^\uFEFF/, '')) return bytes
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return /^\s*[[{]/.test(text) && isJson(text)
    ? encodeText(text.replace(/[\u0080-\uffff]/g, escaped), charset)
    : utf8Bytes(text)
}

/** The example as it was written; undefined when there is no body or an empty one. */
export function examplePayload(body: Body | undefined): Payload | undefined {
  if (!body || body.value.kind === 'empty') return undefined
  const content = body.value
  const contentType = contentTypeOf(body)
  if (content.kind === 'bytes') return { bytes: content.bytes, contentType }
  return textPayload(content.kind === 'json' ? stringifyJson(content.json) : content.text, contentType)
}

/** The stated content type, or the one that the example suggests. */
export function contentTypeOf({ contentType, value }: Body): string {
  if (contentType) return contentType
  if (value.kind === 'json') return 'application/json'
  if (value.kind !== 'text') return 'application/octet-stream'
  const text = value.text.trim()
  if (/^<(?:!doctype html|html[\s>])/i.test(text)) return 'text/html; charset=utf-8'
  if (/^<[?!\p{L}_]/u.test(text) && text.endsWith('>')) return 'application/xml'
  return /^[[{]/.test(text) && isJson(text) ? 'application/json' : 'text/plain; charset=utf-8'
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
