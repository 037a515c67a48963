import { fromBase64, utf8Text } from '../../base/bytes.ts'
import type { Content, HttpResponse } from '../../contract/interaction.ts'
import { entriesOf, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import type { Files } from '../stubs/origin.ts'
import { parseTemplate, refersToRequest } from '../stubs/parse-template.ts'
import { bodyOf, contentTypeIn, fieldOf, fileContent } from '../stubs/parts.ts'
import { statusIn, withTemplates } from '../stubs/reply.ts'
import { roughText, warnIfTemplate, warnOfHeaderTemplates } from '../stubs/unfilled.ts'
import { delayIn, type Given, itemsIn, objectIn, textIn, textsIn } from '../stubs/values.ts'
import type { MappedRequest } from './request.ts'

/** In the order in which WireMock prefers them. */
const BODY_KEYS = ['bodyFileName', 'body', 'jsonBody', 'base64Body']
const KEYS = [
  ...['status', 'statusMessage', 'headers', ...BODY_KEYS],
  ...['fixedDelayMilliseconds', 'delayDistribution', 'transformers', 'transformerParameters', 'fromConfiguredStub'],
]
const TEMPLATING = 'response-template'
const SWITCH = `"transformers": ["${TEMPLATING}"]`
/** Spring Cloud Contract lists its request matcher among the transformers of every stub, where it does nothing. */
const TRANSFORMERS = [TEMPLATING, 'spring-cloud-contract']

export interface MappedResponse {
  readonly response: HttpResponse
  readonly delayMilliseconds: number | undefined
}

export function readResponse(
  value: Given,
  { request, segments }: MappedRequest,
  files: Files,
  place: Place,
): MappedResponse {
  const raw = objectIn(value, place, KEYS)
  const delayMilliseconds = readDelay(raw, place)
  const isTemplated = readTransformers(raw, place).includes(TEMPLATING)
  const headers = entriesOf(objectIn(raw.headers, place.at('headers'))).map(([name, values]) =>
    fieldOf(name, textsIn(values, place.at('headers').at(name))),
  )
  const contentType = contentTypeIn(headers)
  const content = readContent(raw, contentType, files, place)
  const body = bodyOf(content ?? { kind: 'empty' }, contentType?.includes('{{') ? undefined : contentType)
  const response = { status: statusIn(raw.status, place.at('status')), headers, body: content && body }

  const parameters = objectIn(raw.transformerParameters, place.at('transformerParameters'))
  const isLiteral = raw.bodyFileName != null && parameters.disableBodyFileTemplating === true
  const text = isLiteral ? '' : templateText(content)
  const bodyPlace = place.at(BODY_KEYS.find((key) => raw[key] != null) ?? 'body')
  if (!isTemplated) {
    const isRaw = [text, ...headers.flatMap((header) => header.value)].some(refersToRequest)
    if (isRaw) place.unsupported(`a template without ${SWITCH}`)
    warnOfHeaderTemplates(headers, place, `the response lacks ${SWITCH}`)
    if (!isLiteral) warnIfTemplate(roughText(content), bodyPlace, `the response lacks ${SWITCH}`)
    return { response, delayMilliseconds }
  }
  const scope = { segments, parameters }
  const template = text.includes('{{') ? parseTemplate(text, scope, place.at('body')) : undefined
  if (!template && !isLiteral) warnIfTemplate(roughText(content), bodyPlace, 'the body is not UTF-8')
  return { response: withTemplates(response, template, request, scope, place), delayMilliseconds }
}

export function readTransformers({ transformers }: JsonObject, place: Place): string[] {
  return itemsIn(transformers, place.at('transformers')).map(([item, at]) => {
    const name = textIn(item, at)
    return TRANSFORMERS.includes(name) ? name : at.unsupported(`the transformer "${name.slice(0, 80)}"`)
  })
}

export function readDelay(raw: JsonObject, place: Place): number | undefined {
  const fixed = delayIn(raw.fixedDelayMilliseconds, place.at('fixedDelayMilliseconds'))
  if (raw.delayDistribution == null) return fixed
  const at = place.at('delayDistribution')
  const { type, milliseconds } = objectIn(raw.delayDistribution, at)
  if (type !== 'fixed') at.unsupported(`the random delay "${textOf(type ?? '').slice(0, 80)}"`)
  return delayIn((fixed ?? 0) + (delayIn(milliseconds, at.at('milliseconds')) ?? 0), at)
}

function readContent(
  raw: JsonObject,
  contentType: string | undefined,
  files: Files,
  place: Place,
): Content | undefined {
  if (raw.bodyFileName != null) {
    const at = place.at('bodyFileName')
    const name = textIn(raw.bodyFileName, at)
    return name.includes('{{')
      ? at.unsupported('a template in bodyFileName')
      : fileContent(files(name, at), contentType)
  }
  if (raw.body != null) return { kind: 'text', text: textIn(raw.body, place.at('body')) }
  if (raw.jsonBody != null) return { kind: 'json', json: raw.jsonBody }
  if (raw.base64Body == null) return undefined
  const at = place.at('base64Body')
  return { kind: 'bytes', bytes: fromBase64(textIn(raw.base64Body, at)) ?? at.fail('is not base64') }
}

/** The body as a text that may hold templates; empty for binary data. */
function templateText(content: Content | undefined): string {
  if (content?.kind === 'text') return content.text
  if (content?.kind === 'json') return stringifyJson(content.json)
  const text = content?.kind === 'bytes' ? utf8Text(content.bytes) : ''
  return /[\0\uFFFD]/.test(text) && !refersToRequest(text) ? '' : text
}
