// The values that a request gives for an operation's inputs.
import type { ActualRequest } from '../../../contract/exchange.ts'
import { payloadOf, Unreadable } from '../../../matching/bodies/payload.ts'
import { closestMediaType } from '../../../syntax/http/accept.ts'
import { TOKEN } from '../../../syntax/http/header-text.ts'
import { cookiePairs } from '../../../syntax/http/header-values.ts'
import { type MediaKind, mediaKindOf } from '../../../syntax/http/media-type.ts'
import { matchPath } from '../../../syntax/http/path-template.ts'
import { withoutChoices } from '../../../syntax/http/prefer.ts'
import { percentDecode } from '../../../syntax/http/url.ts'
import type { Schema } from '../../../syntax/json-schema/schema.ts'
import { readForm, readMultipart } from '../../../syntax/parameters/form.ts'
import { type Reading, readFields, readText } from '../../../syntax/parameters/read.ts'
import { expectationOf, isStructure } from '../../../syntax/parameters/typed.ts'
import type { Input, Inputs, Media } from './inputs.ts'

type Fields = ReadonlyMap<string, readonly string[]>

export class Given {
  readonly request: ActualRequest
  /** Undefined when the path is not the operation's. */
  readonly variables: ReadonlyMap<string, string> | undefined
  private readonly inputs: Inputs

  constructor(inputs: Inputs, request: ActualRequest) {
    this.inputs = inputs
    this.request = request
    for (const template of inputs.paths) this.variables ??= matchPath(template, request.path)
  }

  parameter(input: Input): Reading {
    const { location, name } = input
    if (location === 'query' || location === 'cookie') return readFields(this.fields(location), input, input.others)
    const text = location === 'header' ? this.header(name) : this.variable(name)
    return text === undefined ? undefined : readText(text, input)
  }

  header(name: string): string | undefined {
    const line = TOKEN.test(name) ? this.request.header(name.toLowerCase()) : undefined
    return line && /^prefer$/i.test(name) ? withoutChoices(line) || undefined : line
  }

  fields(location: 'query' | 'cookie'): Fields {
    return location === 'query' ? this.request.query : cookiesIn(this.request.header('cookie') ?? '')
  }

  /** The declared media type that the body is of. */
  media(): Media | undefined {
    const { media } = this.inputs
    const types = media.map(({ type }) => type)
    const type = closestMediaType(this.request.header('content-type') ?? 'application/octet-stream', types)
    return media.find((one) => one.type === type)
  }

  /** JSON and forms as data, and all else as text. Throws `LimitError`. */
  body({ schema, encoding }: Media): NonNullable<Reading> {
    const payload = payloadOf(this.request.body, this.request.header('content-type'))
    const kind = this.bodyKind()
    const fields = schema ?? anyValue(this.inputs)
    if (kind === 'form') return { value: readForm(payload.form(), fields, encoding) }
    if (kind === 'multipart') {
      const parts = payload.parts()
      return parts instanceof Unreadable ? { fault: parts.reason } : { value: readMultipart(parts, fields, encoding) }
    }
    const parsed = kind === 'json' ? payload.json() : kind === 'xml' ? payload.xml() : undefined
    if (parsed instanceof Unreadable) return { fault: parsed.reason }
    return {
      value: kind === 'json' ? (parsed as Exclude<ReturnType<typeof payload.json>, Unreadable>) : payload.text(),
    }
  }

  /** Where the operation takes an object or a list in any type, a body of a type without structure must be JSON. */
  bodyKind(): MediaKind {
    const kind = mediaKindOf(this.request.header('content-type') ?? '')
    const media = kind === 'text' || kind === 'binary' ? this.media() : undefined
    const types = media?.schema && media.type.includes('*') ? expectationOf([media.schema]).types : []
    return types.length > 0 && types.every(isStructure) ? 'json' : kind
  }

  /** A canonical path is already decoded, but for the two escapes that keep its segments apart. */
  private variable(name: string): string | undefined {
    return this.variables?.get(name)?.replace(/%2F|%25/g, percentDecode)
  }
}

export const anyValue = ({ document }: Pick<Inputs, 'document'>): Schema => ({ json: {}, file: document.root.file })

function cookiesIn(line: string): Fields {
  const cookies = new Map<string, string[]>()
  for (const pair of cookiePairs(line)) {
    const [name = '', ...rest] = pair.split('=')
    const value = percentDecode(rest.join('=').replace(/^"(.*)"$/s, '$1'))
    if (!cookies.get(name)?.push(value)) cookies.set(name, [value])
  }
  return cookies
}
