import { latin1Text, utf8Text } from '../../base/bytes.ts'
import { LimitError } from '../../base/limits.ts'
import { decodeText } from '../../syntax/charset.ts'
import { parseForm } from '../../syntax/http/form.ts'
import { charsetOf } from '../../syntax/http/media-type.ts'
import { type MimePart, MultipartSyntaxError, parseMultipart } from '../../syntax/http/multipart.ts'
import { JsonSyntaxError, parseJson } from '../../syntax/json/parse.ts'
import type { Json } from '../../syntax/json/value.ts'
import { parseXml, type XmlElement, XmlSyntaxError } from '../../syntax/xml/tree.ts'

const SYNTAX_ERRORS = [JsonSyntaxError, XmlSyntaxError, MultipartSyntaxError]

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
  private refusals: Map<string, LimitError> | undefined

  constructor(bytes: Uint8Array, contentType: string | undefined, text?: string) {
    this.bytes = bytes
    this.contentType = contentType
    this.asText = text
  }

  text(): string {
    this.asText ??= decodeText(this.bytes, this.charset())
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
    this.asForm ??= this.withinLimits('form', () => parseForm(this.bytes, charsetOf(this.contentType)))
    return this.asForm
  }

  parts(): readonly MimePart[] | Unreadable {
    this.asParts ??= this.readAs('multipart', () => parseMultipart(this.bytes, this.contentType))
    return this.asParts
  }

  /** JSON and XML in UTF-8 often travel under another label, which a client or a serialiser adds by default. */
  private read<Value>(kind: string, parse: (text: string) => Value): Value | Unreadable {
    return this.readAs(kind, () => {
      const charset = this.charset()
      const isMislabelled = charset !== undefined && charset !== 'utf-8' && isUtf8(this.bytes)
      return parse(isMislabelled ? utf8Text(this.bytes) : this.text())
    })
  }

  private readAs<Value>(kind: string, parse: () => Value): Value | Unreadable {
    try {
      return this.withinLimits(kind, parse)
    } catch (error) {
      if (!SYNTAX_ERRORS.some((type) => error instanceof type)) throw error
      return new Unreadable(`is not valid ${kind}: ${(error as Error).message}`)
    }
  }

  /** A body past a limit is read only once, too. */
  private withinLimits<Value>(kind: string, parse: () => Value): Value {
    const known = this.refusals?.get(kind)
    if (known) throw known
    try {
      return parse()
    } catch (error) {
      if (error instanceof LimitError) this.refusals = (this.refusals ?? new Map()).set(kind, error)
      throw error
    }
  }

  private charset(): string | undefined {
    return charsetOf(this.contentType) ?? declaredCharset(this.bytes)
  }
}

/** Text in any other charset all but never reads as UTF-8 without a fault, a zero byte or an escape. */
const isUtf8 = (bytes: Uint8Array): boolean =>
  !bytes.includes(0) && !bytes.includes(0x1b) && !utf8Text(bytes).includes('\uFFFD')

/** The encoding that an XML declaration names. */
function declaredCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] !== 0x3c || bytes[1] !== 0x3f) return undefined
  return /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(latin1Text(bytes.subarray(0, 200)))?.[1]
}

/** A weak map costs the collector more than a small body costs to read, so the latest small one is simply kept. */
const SMALL_BYTES = 4_096
const large = new WeakMap<Uint8Array, Payload>()
let latestSmall: Payload | undefined

/** The same payload for the same bytes, for as long as one request's interactions are being compared. */
export function payloadOf(bytes: Uint8Array, contentType: string | undefined): Payload {
  const isSmall = bytes.length <= SMALL_BYTES
  const known = isSmall ? latestSmall : large.get(bytes)
  if (known?.bytes === bytes && known.contentType === contentType) return known
  const payload = new Payload(bytes, contentType)
  if (isSmall) latestSmall = payload
  else large.set(bytes, payload)
  return payload
}
