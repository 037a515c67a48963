// A request that an operation takes, to show and to send.
import { type Body, type Field, NONE } from '../../../contract/interaction.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import { fillPath } from '../../../syntax/http/path-template.ts'
import { canonicalPath, encodeText } from '../../../syntax/http/url.ts'
import type { Json } from '../../../syntax/json/value.ts'
import { sampleOf } from '../../../syntax/json-schema/sample/sample.ts'
import type { Schema } from '../../../syntax/json-schema/schema.ts'
import { validate } from '../../../syntax/json-schema/validate.ts'
import { writeFields, writeText } from '../../../syntax/parameters/write.ts'
import { cookieHeader, fieldOf } from '../../stubs/parts.ts'
import { bodyFrom, concreteType } from '../content.ts'
import { dataOf, plainExample } from '../examples.ts'
import type { Credential } from './credentials.ts'
import { anyValue } from './given.ts'
import type { Input, Inputs } from './inputs.ts'
import { asData, type NamedRequest } from './named.ts'

const isValid = (value: Json, schema: Schema, direction?: 'request'): boolean =>
  validate(value, schema, direction).length === 0

function valueFor(input: Input, named: NamedRequest | undefined): Json {
  const given = named?.parameters.get(input)
  if (given !== undefined) return given
  const example = plainExample(input.holder)
  const value = example && dataOf(example, '', undefined)
  if (value && isValid(value, input.schema)) return value
  // For no schema an empty object is made, which a query cannot carry.
  return input.schema.json === true ? 'example' : sampleOf(input.schema, 'request', input.name).value
}

export function examplePath({ paths, parameters }: Inputs, named: NamedRequest | undefined): string {
  const segmentOf = (name: string): string => {
    const input = parameters.find((one) => one.location === 'path' && one.name === name)
    const text = (input && writeText(valueFor(input, named), input)) || '1'
    return canonicalPath(encodeText(text)).slice(1)
  }
  return fillPath(paths[0] ?? NONE, segmentOf)
}

/** The required parameters, those of the example, and the credentials. */
export function exampleFields(inputs: Inputs, named: NamedRequest | undefined): Record<'query' | 'headers', Field[]> {
  const sent = inputs.parameters.filter((input) => {
    const given = named?.parameters.get(input)
    return given === undefined ? input.isRequired : given !== null
  })
  const fieldsIn = (location: Credential['location']): Field[] => {
    const credentials = (inputs.credentials[0] ?? NONE).filter((one) => one.location === location)
    const isCredential = ({ name }: Input): boolean =>
      credentials.some((one) => one.scheme && one.name.toLowerCase() === name.toLowerCase())
    const fields = sent
      .filter((input) => input.location === location && !isCredential(input))
      .flatMap((input) => {
        const value = valueFor(input, named)
        if (location === 'header') return [fieldOf(input.name, [writeText(value, input)])]
        return writeFields(value, input).map(([name, values]) => fieldOf(name, values))
      })
    for (const { name, scheme } of credentials) {
      const value = scheme === 'Basic' ? `Basic ${btoa('user:example')}` : `${scheme ?? ''} example`.trim()
      if (!fields.some((one) => one.name.toLowerCase() === name.toLowerCase())) fields.push(fieldOf(name, [value]))
    }
    return fields
  }
  const cookies = fieldsIn('cookie').map(({ name, value }) => fieldOf(name, value.map(encodeText)))
  return { query: fieldsIn('query'), headers: [...fieldsIn('header'), ...cookieHeader(cookies)] }
}

export function exampleBody(inputs: Inputs, named: NamedRequest | undefined, method: string): Body | undefined {
  const [given] = named?.bodies ?? NONE
  const media = given?.[0] ?? inputs.media.find(({ type }) => mediaKindOf(type) === 'json') ?? inputs.media[0]
  if (!media || (!given && !inputs.needsBody && (method === 'GET' || method === 'HEAD'))) return undefined
  const schema = media.schema ?? anyValue(inputs)
  const plain = plainExample(media.holder)
  const own = plain && asData(plain, { ...media, type: concreteType(media.type) }, inputs)
  const isUsable = own && (own.bytes || mediaKindOf(media.type) === 'xml' || isValid(own.value, schema, 'request'))
  const example = given?.[1] ?? (isUsable ? own : { value: sampleOf(schema, 'request').value })
  return bodyFrom(example, media.type, schema, media.encoding)
}
