import { type Message, type MessageContent, NONE } from '../../contract/interaction.ts'
import { entriesOf, isArray, isObject, type Json } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { type BodyStyle, readBody } from './body.ts'
import type { Entry } from './document.ts'
import { annotationsOf, namedParts } from './part.ts'

export function readMessage({ raw, place }: Entry, style: BodyStyle): Pick<Message, 'request' | 'contents'> {
  if (raw.request === undefined) return { request: undefined, contents: [readContent(raw, style, place)] }
  const responses = isArray(raw.response) ? raw.response : raw.response ? [raw.response] : NONE
  return {
    request: readContent(raw.request, style, place.at('request')),
    contents: responses.map((response, index) => readContent(response, style, place.at('response').at(index))),
  }
}

function readContent(raw: Json, style: BodyStyle, place: Place): MessageContent {
  if (!isObject(raw)) return place.fail('must be an object')
  const given = raw.metadata ?? raw.metaData ?? {}
  if (!isObject(given)) return place.at('metadata').fail('must be an object')
  const annotations = annotationsOf(raw, place)
  const metadata = entriesOf(given)
  const contentType = metadata.find(([name]) => /^content[-_]?type$/i.test(name))?.[1]
  return {
    body: readBody(
      raw.contents === undefined ? raw.content : raw.contents,
      typeof contentType === 'string' ? contentType : undefined,
      annotations,
      style,
      place.at('contents'),
    ),
    metadata: namedParts(metadata, annotations, 'metadata'),
  }
}
