import { utf8Text } from '../../base/bytes.ts'
import { fileText } from '../file-text.ts'
import type { Neighbours, Reading } from '../format.ts'
import { LeftOut, Place } from '../place.ts'
import { foldersOf, keyFrom, type Origin, readAhead } from '../stubs/origin.ts'
import { readStubs } from '../stubs/read-stubs.ts'
import { holdsContracts, isGroovyKey, isYamlKey } from './keys.ts'
import { readContracts } from './read-contracts.ts'
import { fileNamesIn } from './source-text.ts'

export const readSpring = (key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<Reading> =>
  readStubs(key, neighbours, async (origin) => {
    if (isYamlKey(key)) return readContracts(bytes, origin)
    if (!isGroovyKey(key)) return refuseSource(bytes, origin)
    if (!(await readIfContracts(bytes, origin))) {
      throw new LeftOut('not-a-contract', '', 'is no Spring Cloud Contract, so it is not served')
    }
  })

/** Reads a Groovy file, unless it is a test, a build script or the like. Gives whether it did. */
export async function readIfContracts(bytes: Uint8Array, origin: Origin, onlyMessages = false): Promise<boolean> {
  const quiet = new Place([])
  const text = quiet.attempt(() => fileText(bytes, quiet)) ?? utf8Text(bytes)
  if (!holdsContracts(text) || (onlyMessages && !text.includes('outputMessage'))) return false
  const { readGroovy } = await import('./groovy/read-groovy.ts')
  await readGroovy(fileText(bytes, origin.place), origin, onlyMessages)
  return true
}

/** Says why a Java or Kotlin file is not served, having noted the body files that it names. */
async function refuseSource(bytes: Uint8Array, origin: Origin): Promise<never> {
  const { key } = origin
  await readAhead(fileNamesIn(utf8Text(bytes)), (name) => keyFrom(key, foldersOf(key), name), origin)
  throw new LeftOut(
    'left-out',
    '',
    "Java and Kotlin contracts are never run; add the provider's *-stubs.jar, whose WireMock mappings serve them",
  )
}
