import { utf8Bytes, utf8Text } from '../base/bytes.ts'
import { messageOf } from '../base/log.ts'
import { StorageError } from '../storage/blob-store.ts'
import { parseJson } from '../syntax/json/parse.ts'
import { entriesOf, isNumber, isObject, type JsonObject, objectOf, stringifyJson } from '../syntax/json/value.ts'

const VERSION = 1

/** An object in the data store cannot be understood. */
export class Unreadable extends StorageError {
  constructor(key: string, cause: string) {
    super(`Cannot use ${key} in the data store: ${cause}`, 'denied')
  }
}

export const pack = (value: JsonObject): Uint8Array => utf8Bytes(stringifyJson({ version: VERSION, ...value }))

/** The object without its version. Throws `Unreadable`. */
export function unpack(key: string, bytes: Uint8Array): JsonObject {
  let value: unknown
  try {
    value = parseJson(utf8Text(bytes))
  } catch (error) {
    throw new Unreadable(key, `it is damaged (${messageOf(error)})`)
  }
  if (!isObject(value) || !isNumber(value.version)) throw new Unreadable(key, 'it has no version')
  if (value.version !== VERSION) {
    throw new Unreadable(key, `it has version ${stringifyJson(value.version)}, and this release reads ${VERSION}`)
  }
  return objectOf(entriesOf(value).filter(([name]) => name !== 'version'))
}
