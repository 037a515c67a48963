import type { Neighbours, Reading } from '../format.ts'
import { readStubs } from '../stubs/read-stubs.ts'
import { isYamlKey } from './keys.ts'
import { readContracts } from './read-contracts.ts'
import { refuseSource } from './source.ts'

export const readSpring = (key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<Reading> =>
  readStubs(key, neighbours, (origin) => (isYamlKey(key) ? readContracts(bytes, origin) : refuseSource(bytes, origin)))
