import { fromBase64 } from '../../base/bytes.ts'
import type { Content, Interaction } from '../../contract/interaction.ts'
import { entriesOf, type JsonObject } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import type { Files } from '../stubs/origin.ts'
import { bodyOf, contentTypeIn, fieldOf, fileContent } from '../stubs/parts.ts'
import { statusIn } from '../stubs/reply.ts'
import { type Given, itemsIn, objectIn, optionalText, textIn, textsIn } from '../stubs/values.ts'
import { type Delay, readDelays } from './delay.ts'
import type { MappedRequest } from './request.ts'
import { perhapsTemplated, TEMPLATING, templated } from './templating.ts'

/** In the order in which WireMock prefers them. */
const BODY_KEYS = ['bodyFileName', 'body', 'jsonBody', 'base64Body']
const KEYS = [
  ...['status', 'statusMessage', 'headers', ...BODY_KEYS],
  ...['fixedDelayMilliseconds', 'delayDistribution', 'transformers', 'transformerParameters', 'fromConfiguredStub'],
]
/** Spring Cloud Contract lists its request matcher among the transformers of every stub, where it does nothing. */
const TRANSFORMERS = [TEMPLATING, 'spring-cloud-contract']

export type MappedResponse = Pick<Interaction, 'response' | 'globalTemplating'> & Delay

/** `key` is the mapping's own in the store, and undefined inside a jar. */
export function readResponse(
  value: Given,
  { request, segments }: MappedRequest,
  files: Files,
  key: string | undefined,
  place: Place,
): MappedResponse {
  const raw = objectIn(value, place, KEYS)
  const delay = readDelays(raw, place)
  const isTemplated = readTransformers(raw, place).includes(TEMPLATING)
  const headers = entriesOf(objectIn(raw.headers, place.at('headers'))).map(([name, values]) =>
    fieldOf(name, textsIn(values, place.at('headers').at(name))),
  )
  const contentType = contentTypeIn(headers)
  const name = optionalText(raw.bodyFileName, place.at('bodyFileName'))
  const fileName = name?.includes('{{') ? name : undefined
  const content = fileName === undefined ? readContent(raw, contentType, files, place) : undefined
  const body = content && bodyOf(content, contentType?.includes('{{') ? undefined : contentType)
  const response = { status: statusIn(raw.status, place.at('status')), headers, body }

  const parameters = objectIn(raw.transformerParameters, place.at('transformerParameters'))
  const isLiteral = name !== undefined && parameters.disableBodyFileTemplating === true
  const bodyField = BODY_KEYS.find((field) => raw[field] != null) ?? 'body'
  const written = { response, fileName, isLiteral, request, scope: { segments, parameters }, key, bodyField }
  return { ...delay, ...(isTemplated ? { response: templated(written, place) } : perhapsTemplated(written, place)) }
}

export function readTransformers({ transformers }: JsonObject, place: Place): string[] {
  return itemsIn(transformers, place.at('transformers')).map(([item, at]) => {
    const name = textIn(item, at)
    return TRANSFORMERS.includes(name) ? name : at.unsupported(`the transformer "${name.slice(0, 80)}"`)
  })
}

/** For the mapping in a Spring contract's metadata, of which only a fixed delay is taken. */
export function readDelay(raw: JsonObject, place: Place): number | undefined {
  const { delayMilliseconds, randomDelay } = readDelays(raw, place)
  return randomDelay
    ? place.at('delayDistribution').unsupported(`the random delay "${randomDelay.type}"`)
    : delayMilliseconds
}

function readContent(
  raw: JsonObject,
  contentType: string | undefined,
  files: Files,
  place: Place,
): Content | undefined {
  if (raw.bodyFileName != null) {
    const at = place.at('bodyFileName')
    return fileContent(files(textIn(raw.bodyFileName, at), at), contentType)
  }
  if (raw.body != null) return { kind: 'text', text: textIn(raw.body, place.at('body')) }
  if (raw.jsonBody != null) return { kind: 'json', json: raw.jsonBody }
  if (raw.base64Body == null) return undefined
  const at = place.at('base64Body')
  return { kind: 'bytes', bytes: fromBase64(textIn(raw.base64Body, at)) ?? at.fail('is not base64') }
}
