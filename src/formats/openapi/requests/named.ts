// The examples of a request that share a name, and whether a request equals them.
import { sameBytes, utf8Text } from '../../../base/bytes.ts'
import { memo } from '../../../base/memo.ts'
import { undefinedOn } from '../../../base/undefined-on.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import { parseQuery } from '../../../syntax/http/url.ts'
import { sameJson } from '../../../syntax/json/equality.ts'
import { tryParseJson } from '../../../syntax/json/parse.ts'
import { field, isArray, isObject, type Json, keysOf, textOf } from '../../../syntax/json/value.ts'
import { readForm } from '../../../syntax/parameters/form.ts'
import { ContractError } from '../../place.ts'
import type { Node } from '../document.ts'
import { dataOf, type Example, namedExample, namedExamples } from '../examples.ts'
import type { Excused } from './check.ts'
import { anyValue, type Given } from './given.ts'
import type { Input, Inputs, Media } from './inputs.ts'

export interface NamedRequest {
  readonly parameters: Map<Input, Json>
  readonly bodies: Map<Media, Example>
  /** Parameters that have other named examples, but not this one. */
  readonly unnamed: Input[]
}

export const namedRequests = memo((inputs: Inputs): ReadonlyMap<string, NamedRequest> => {
  const requests = new Map<string, NamedRequest>()
  const collect = (holder: Node | undefined, add: (request: NamedRequest, example: Example) => void): void => {
    for (const [name, written] of namedExamples(holder, inputs.document)) {
      const example = undefinedOn([ContractError], () => namedExample(written, inputs.document, ''))
      if (!example) continue
      if (!requests.has(name)) requests.set(name, { parameters: new Map(), bodies: new Map(), unnamed: [] })
      add(requests.get(name) as NamedRequest, example)
    }
  }
  for (const input of inputs.parameters) {
    collect(input.holder, ({ parameters }, example) => parameters.set(input, dataOf(example, '', undefined)))
  }
  for (const media of inputs.media) {
    collect(media.holder, ({ bodies }, example) => bodies.set(media, asData(example, media, inputs)))
  }
  const named = new Set([...requests.values()].flatMap(({ parameters }) => [...parameters.keys()]))
  for (const { parameters, unnamed } of requests.values()) {
    for (const input of named) if (!parameters.has(input)) unnamed.push(input)
  }
  return requests
})

/** In the shape that `Given.body` gives. */
export function asData(example: Example, { type, schema, encoding }: Media, inputs: Inputs): Example {
  const kind = mediaKindOf(type)
  if (example.bytes && kind === 'binary') return example
  const value = dataOf(example, type, schema)
  const isWrittenForm = kind === 'form' && typeof value === 'string'
  return { value: isWrittenForm ? readForm(parseQuery(value), schema ?? anyValue(inputs), encoding) : value }
}

/** How many values the example gives, if the request equals it, or else 0. Throws `LimitError`. */
export function equalValues({ parameters, bodies, unnamed }: NamedRequest, given: Given): number {
  for (const [input, value] of parameters) {
    const reading = given.parameter(input)
    if (reading ? !('value' in reading && sameAsText(value, reading.value)) : value !== null) return 0
  }
  if (unnamed.some((input) => !input.isRequired && input.location !== 'path' && given.parameter(input))) return 0
  if (!bodies.size) return parameters.size
  const media = given.media()
  const example = media && bodies.get(media)
  return example && hasBody(given, media, example) ? parameters.size + 1 : 0
}

function hasBody(given: Given, media: Media, example: Example): boolean {
  const { body } = given.request
  if (example.bytes) return sameBytes(example.bytes, body)
  const [reading, kind] = [given.body(media), given.bodyKind()]
  // An example may be broken on purpose.
  if ('fault' in reading)
    return typeof example.value === 'string' && squeezed(example.value) === squeezed(utf8Text(body))
  if (kind === 'json') return sameJson(example.value, reading.value)
  if (kind === 'form' || kind === 'multipart') return sameAsText(example.value, reading.value)
  return squeezed(textOf(example.value)) === squeezed(textOf(reading.value))
}

const squeezed = (text: string): string =>
  text
    .split('>')
    .map((piece) => (piece.trimStart().startsWith('<') ? piece.trimStart() : piece))
    .join('>')
    .trim()

/** Equality for values that travel as text, where `1` is `"1"` and one item is a list of one. */
function sameAsText(a: Json, b: Json): boolean {
  if (sameJson(a, b) || textOf(a) === textOf(b)) return true
  if (isArray(a) && isArray(b)) return a.length === b.length && a.every((item, at) => sameAsText(item, b[at] as Json))
  if (isArray(b) && typeof a === 'string' && a === b.map(textOf).join(',')) return true
  if (isArray(a) && a.length === 1 && sameAsText(a[0] as Json, b)) return true
  if (isArray(b) && b.length === 1 && sameAsText(a, b[0] as Json)) return true
  if (typeof a === 'string' && typeof b !== 'string') return sameJson(tryParseJson(a) ?? a, b)
  if (!isObject(a) || !isObject(b)) return false
  const isSent = (value: Json | undefined): boolean => value != null && !(isArray(value) && !value.length)
  return [...new Set([...keysOf(a), ...keysOf(b)])].every((key) => {
    const [one, other] = [field(a, key), field(b, key)]
    return isSent(one) && isSent(other) ? sameAsText(one as Json, other as Json) : isSent(one) === isSent(other)
  })
}

/** The example of a failure may also leave out a parameter that others have, or the credentials. */
export function excusedBy({ parameters, bodies, unnamed }: NamedRequest, status: number, given: Given): Excused {
  const absent = status >= 400 ? unnamed.filter((input) => !given.parameter(input)) : []
  return {
    parameters: new Set([...parameters.keys(), ...absent]),
    body: bodies.size > 0,
    credentials: status === 401 || status === 403,
  }
}
