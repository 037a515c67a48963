import { toBase64 } from '../../base/bytes.ts'
import { ExactNumber } from '../../syntax/json/value.ts'

/** Lists of the model whose order is only that of the keys in a file. */
const UNORDERED = new Set(['headers', 'query', 'rules', 'generators'])
/** Fields of the model that hold the user's own JSON, where those names mean nothing. */
const USER_DATA = new Set(['json', 'params', 'metadata'])

/** A text that two parts of the model share when they say the same, however their files are laid out. */
export function fingerprint(value: unknown, name = '', isUserData = false): string {
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? JSON.stringify(value) : String(value)
  if (value instanceof ExactNumber) return value.literal
  if (value instanceof Uint8Array) return `<${toBase64(value)}>`
  const inUserData = isUserData || USER_DATA.has(name)
  if (Array.isArray(value)) {
    const items = value.map((item) => fingerprint(item, '', inUserData))
    return `[${!inUserData && UNORDERED.has(name) ? items.sort() : items}]`
  }
  const fields = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}:${fingerprint(item, key, inUserData)}`)
  return `{${fields.sort()}}`
}
