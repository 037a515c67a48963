import { toBase64, utf8Bytes } from '../../base/bytes.ts'
import { percentDecode } from './url.ts'

/** The Authorization header for `user:password`. */
export const basic = (pair: string): string => `Basic ${toBase64(utf8Bytes(pair))}`

/** The Authorization header for the user and password that a URL holds. */
export const basicIn = ({ username, password }: URL): string | undefined =>
  username || password ? basic(`${percentDecode(username)}:${percentDecode(password)}`) : undefined
