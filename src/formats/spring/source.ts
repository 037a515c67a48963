import { utf8Text } from '../../base/bytes.ts'
import { LeftOut } from '../place.ts'
import { foldersOf, keyFrom, type Origin, readAhead } from '../stubs/origin.ts'

/** Says why a Groovy, Java or Kotlin file is not served, having noted the body files that it names. */
export async function refuseSource(bytes: Uint8Array, origin: Origin): Promise<never> {
  const { key } = origin
  const calls = [...utf8Text(bytes).matchAll(/\bfile(?:AsBytes)?\(\s*["']([^"'\n]{1,200})["']/g)]
  const names = calls.slice(0, 100).map(([, name]) => name)
  await readAhead(names, (name) => keyFrom(key, foldersOf(key), name), origin)
  throw new LeftOut(
    '',
    "Groovy, Java and Kotlin contracts are never run; add the provider's *-stubs.jar, whose WireMock mappings serve them",
  )
}
