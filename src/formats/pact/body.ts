import { fromBase64 } from '../../base/bytes.ts'
import { LimitError } from '../../base/limits.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { Body, Content } from '../../contract/interaction.ts'
import { essenceOf, mediaKindOf } from '../../syntax/http/media-type.ts'
import { parseQuery } from '../../syntax/http/url.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { field, isArray, isObject, type Json, type JsonObject, keysOf, objectOf } from '../../syntax/json/value.ts'
import { parsePath, type Step, type ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Place } from '../place.ts'
import { withOwnBoundary } from './boundary.ts'
import { type Annotations, partOf } from './part.ts'
import type { Pointer } from './placement.ts'
import { shared } from './share.ts'
import { withWholeKeys } from './unquoted-keys.ts'

/** What the rest of the interaction says about its bodies. */
export interface BodyStyle {
  readonly version4: boolean
  /** Rule paths ignore the case of keys. */
  readonly anyCase: boolean
}

const EMPTY: Content = { kind: 'empty' }
const WRAPPER_KEYS = ['content', 'contentType', 'contentTypeHint', 'encoded']
// Only under these types is a string that merely looks like base64 taken for it.
const BINARY =
  /^(?:multipart|image|audio|video|font)\/|octet-stream|pdf|zip|protobuf|grpc|avro|msgpack|cbor|wasm|ms-?excel|msword|officedocument/

export function readBody(
  raw: Json | undefined,
  declaredType: string | undefined,
  annotations: Annotations,
  style: BodyStyle,
  place: Place,
): Body | undefined {
  if (raw === undefined) return undefined
  const wrapper = isWrapper(raw, style.version4) ? raw : undefined
  if (wrapper && wrapper.content === undefined) return undefined
  const statedType = declaredType ?? (typeof wrapper?.contentType === 'string' ? wrapper.contentType : undefined)
  const content = readContent(wrapper ? (wrapper.content as Json) : raw, statedType, wrapper, place)
  const contentType = statedType && withOwnBoundary(statedType, content)
  const example = annotations.rules.body || annotations.generators.body ? structureOf(content, contentType) : undefined
  const { rules, generators } = partOf(content, annotations, 'body', (pointer) =>
    locate(pointer, example, style.anyCase),
  )
  return { value: content, rules: rules.length ? shared(rules) : rules, generators, contentType }
}

function isWrapper(body: Json, version4: boolean): body is JsonObject {
  if (!isObject(body) || !keysOf(body).every((key) => WRAPPER_KEYS.includes(key))) return false
  const complete = body.encoded !== undefined && body.contentType !== undefined
  return body.content === undefined ? version4 && complete : version4 || complete
}

function readContent(
  value: Json,
  contentType: string | undefined,
  wrapper: JsonObject | undefined,
  place: Place,
): Content {
  if (value === null || value === '') return EMPTY
  if (typeof value !== 'string') return { kind: 'json', json: value }
  const encoded = wrapper?.encoded
  if (encoded === true || (typeof encoded === 'string' && /^base64$/i.test(encoded))) {
    return { kind: 'bytes', bytes: fromBase64(value) ?? place.fail('is marked as base64 but is not') }
  }
  const kind = contentType === undefined ? 'text' : mediaKindOf(contentType)
  if (kind === 'json' && !holdsJson(value, place) && !holdsJsonLines(value, place)) return { kind: 'json', json: value }
  const mayBeBase64 =
    !wrapper && (kind === 'binary' || kind === 'multipart') && BINARY.test(essenceOf(contentType ?? ''))
  const bytes = mayBeBase64 && value.length % 4 === 0 && !/[^A-Za-z0-9+/=]/.test(value) ? fromBase64(value) : undefined
  return bytes ? { kind: 'bytes', bytes } : { kind: 'text', text: value }
}

/** Writers spell a JSON number or boolean as itself, so only an object, a list or a string can be held in a string. */
function holdsJson(text: string, place: Place): boolean {
  try {
    return /^\s*(?:[[{"]|null\s*$)/.test(text) && tryParseJson(text) !== undefined
  } catch (error) {
    if (error instanceof LimitError) place.fail(error.message)
    throw error
  }
}

/** A stream of documents, as under `application/stream+json`. */
function holdsJsonLines(text: string, place: Place): boolean {
  const lines = text.split('\n').filter((line) => line.trim())
  return lines.length > 1 && lines.every((line) => /^\s*[[{]/.test(line) && holdsJson(line, place))
}

/** The example as rule paths see it, where that is JSON or a form. */
function structureOf(content: Content, contentType: string | undefined): Json | undefined {
  if (content.kind !== 'text') return content.kind === 'json' ? content.json : undefined
  const kind = mediaKindOf(contentType ?? 'application/json')
  if (kind === 'form') return objectOf(parseQuery(content.text))
  return kind === 'json' ? undefinedOn([LimitError], () => tryParseJson(content.text)) : undefined
}

function locate({ target, place }: Pointer, example: Json | undefined, anyCase: boolean): ValuePath | undefined {
  const path = parsePath(target)
  if (!path) {
    place.warn('broken-rule', 'is not a valid path, so it is ignored')
    return undefined
  }
  // "$.body.x" inside the body category repeats the category, unless the body has such a key.
  const repeats =
    target.startsWith('$') &&
    path[0] === 'body' &&
    example !== undefined &&
    !(isObject(example) && field(example, 'body') !== undefined)
  const steps = repeats ? path.slice(1) : path
  if (example === undefined) return steps
  return withWholeKeys(example, anyCase ? spelledAsIn(example, steps) : steps)
}

function spelledAsIn(example: Json | undefined, path: ValuePath): ValuePath {
  let value = example
  return path.map((step): Step => {
    if (isArray(value)) value = value[typeof step === 'number' ? step : 0]
    else if (isObject(value) && typeof step === 'string') {
      const key = keysOf(value).find((name) => name.toLowerCase() === step.toLowerCase()) ?? step
      value = field(value, key)
      return key
    }
    return step
  })
}
