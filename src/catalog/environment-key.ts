// The pacts of an environment are in no folder of the store, but replies and journals name them by keys like a file's.
import { encodeText, percentDecode } from '../syntax/http/url.ts'

const START = '_environment-'

export const environmentPrefix = (name: string): string => `${START}${encodeText(name)}/`

/** Undefined for a file of the store. */
export function environmentOf(key: string): string | undefined {
  return key.startsWith(START) ? percentDecode(key.slice(START.length, key.indexOf('/'))) : undefined
}
