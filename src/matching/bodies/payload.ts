import { latin1Text, utf8Text } from '../../contract/bytes.ts'
import type { Json } from '../../contract/json.ts'
import { charsetOf } from '../../contract/media-type.ts'
import { JsonSyntaxError, parseJson } from '../../contract/parse-json.ts'
import { decodeText } from '../charset.ts'
import { parseForm } from './form-fields.ts'
import { type MimePart, MultipartSyntaxError, parseMultipart } from './mime-parts.ts'
import { parseXml, type XmlElement, XmlSyntaxError } from './xml-tree.ts'

/** Why bytes could not be read as some kind of body. */
export class Unreadable {
  readonly reason: string

  constructor(reason: string) {
    this.reason = reason
  }
}

/** The bytes of a body, read as each kind at most once, however many interactions they are compared with. */
export class Payload {
  readonly bytes: Uint8Array
  readonly contentType: string | undefined
  private asText: string | undefined
  private asJson: Json | Unreadable | undefined
  private asXml: XmlElement | Unreadable | undefined
  private asForm: ReadonlyMap<string, readonly string[]> | undefined
  private asParts: readonly MimePart[] | Unreadable | undefined

  constructor(bytes: Uint8Array, contentType: string | undefined, text?: string) {
    this.bytes = bytes
    this.contentType = contentType
    this.asText = text
  }

  text(): string {
    this.asText ??= decodeText(this.bytes, charsetOf(this.contentType) ?? declaredCharset(this.bytes))
    return this.asText
  }

  json(): Json | Unreadable {
    if (this.asJson === undefined) this.asJson = this.read('JSON', parseJson)
    return this.asJson
  }

  xml(): XmlElement | Unreadable {
    this.asXml ??= this.read('XML', parseXml)
    return this.asXml
  }

  form(): ReadonlyMap<string, readonly string[]> {
    this.asForm ??= parseForm(this.bytes, charsetOf(this.contentType))
    return this.asForm
  }

  parts(): readonly MimePart[] | Unreadable {
    this.asParts ??= readAs('multipart', () => parseMultipart(this.bytes, this.contentType))
    return this.asParts
  }

  /** Senders label UTF-8 as UTF-16 often enough, when a string was UTF-16 in memory, to try that too. */
  private read<Value>(kind: string, parse: (text: string) => Value): Value | Unreadable {
    const value = readAs(kind, () => parse(this.text()))
    if (!(value instanceof Unreadable) || !/utf-?16/i.test(`${this.contentType} ${declaredCharset(this.bytes)}`))
      return value
    const second = readAs(kind, () => parse(utf8Text(this.bytes)))
    return second instanceof Unreadable ? value : second
  }
}

function readAs<Value>(kind: string, parse: () => Value): Value | Unreadable {
  try {
    return parse()
  } catch (error) {
    if (error instanceof JsonSyntaxError || error instanceof XmlSyntaxError || error instanceof MultipartSyntaxError) {
      return new Unreadable(`is not valid ${kind}: ${error.message}`)
    }
    throw error
  }
}

/** The encoding that an XML declaration names. */
function declaredCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] !== 0x3c || bytes[1] !== 0x3f) return undefined
  return /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(latin1Text(bytes.subarray(0, 200)))?.[1]
}

const payloads = new WeakMap<Uint8Array, Payload>()

/** The same payload for the same bytes. */
export function payloadOf(bytes: Uint8Array, contentType: string | undefined): Payload {
  let payload = payloads.get(bytes)
  if (!payload || payload.contentType !== contentType) {
    payload = new Payload(bytes, contentType)
    payloads.set(bytes, payload)
  }
  return payload
}
