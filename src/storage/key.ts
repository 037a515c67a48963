import { utf8Bytes } from '../base/bytes.ts'

/** The folder of a bucket that holds the product's own objects unless `--data` says otherwise. */
export const DATA_PREFIX = 'pacthost-data/'

/** The same for the ledger and `--ledger`. It lies beside the data, which a bucket may expire. */
export const LEDGER_PREFIX = 'pacthost-ledger/'
export const OWN_PREFIXES = [DATA_PREFIX, LEDGER_PREFIX]

/** The folder of the product's own that `key` lies in, if any. Nothing there is a pact or a body. */
export const ownFolderOf = (key: string): string | undefined => OWN_PREFIXES.find((prefix) => key.startsWith(prefix))

const MAX_KEY_BYTES = 800

/** Why a key given by a caller may not be stored: it could leave its prefix, or mean two things on some store. */
export function keyFault(key: string): string | undefined {
  if (utf8Bytes(key).length > MAX_KEY_BYTES) return `is longer than ${MAX_KEY_BYTES} bytes`
  if (/[\p{Cc}\p{Surrogate}\\]/u.test(key)) return 'holds a backslash or a control character'
  const segments = key.split('/')
  if (segments.includes('')) return 'has an empty segment'
  if (segments.some((segment) => segment.startsWith('.') || segment.endsWith('.'))) {
    return 'has a segment that starts or ends with a dot'
  }
  return undefined
}
