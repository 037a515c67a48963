import type { Content } from '../../contract/interaction.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { entriesOf, isObject, type JsonObject, textOf } from '../../syntax/json/value.ts'
import { fileText } from '../file-text.ts'
import type { Place } from '../place.ts'
import type { Files } from '../stubs/origin.ts'
import { textIn } from '../stubs/values.ts'

export const CONTENT_KEYS = ['body', 'bodyFromFile', 'bodyFromFileAsBytes']

/** A body that is written inline or lies in a file beside the contract. */
export function readContent(
  raw: JsonObject,
  contentType: string | undefined,
  files: Files,
  place: Place,
): Content | undefined {
  const fileAt = (key: string): Uint8Array => files(textIn(raw[key], place.at(key)), place.at(key))
  if (raw.bodyFromFileAsBytes != null) return { kind: 'bytes', bytes: fileAt('bodyFromFileAsBytes') }
  if (raw.bodyFromFile != null) {
    // Spring reads the file by lines and joins them.
    const text = fileText(fileAt('bodyFromFile'), place.at('bodyFromFile'))
    return { kind: 'text', text: text.replace(/\r\n?/g, '\n').replace(/\n$/, '') }
  }
  const { body } = raw
  if (body == null) return undefined
  if (typeof body === 'string') return { kind: 'text', text: body }
  if (!isObject(body) || mediaKindOf(contentType ?? '') !== 'form') return { kind: 'json', json: body }
  const pairs = entriesOf(body).map(([name, value]) => `${name}=${textOf(value)}`)
  return { kind: 'text', text: pairs.join('&') }
}
