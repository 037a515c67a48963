import { utf8Text } from '../../base/bytes.ts'
import type { Neighbours, Reading } from '../format.ts'
import { LeftOut } from '../place.ts'
import { foldersOf, keyFrom, type Origin, readAhead } from '../stubs/origin.ts'
import { readStubs } from '../stubs/read-stubs.ts'
import { isYamlKey } from './keys.ts'
import { readContracts } from './read-contracts.ts'

export const readSpring = (key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<Reading> =>
  readStubs(key, neighbours, (origin) => (isYamlKey(key) ? readContracts(bytes, origin) : refuseSource(bytes, origin)))

/** Says why a Groovy, Java or Kotlin file is not served, having noted the body files that it names. */
async function refuseSource(bytes: Uint8Array, origin: Origin): Promise<never> {
  const { key } = origin
  const calls = [...utf8Text(bytes).matchAll(/\bfile(?:AsBytes)?\(\s*["']([^"'\n]{1,200})["']/g)]
  const names = calls.slice(0, 100).map(([, name]) => name)
  await readAhead(names, (name) => keyFrom(key, foldersOf(key), name), origin)
  throw new LeftOut(
    'left-out',
    '',
    "Groovy, Java and Kotlin contracts are never run; add the provider's *-stubs.jar, whose WireMock mappings serve them",
  )
}
