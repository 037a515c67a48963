// Spring Cloud Contract and WireMock files name no provider, so their folder does.
import { withoutBranch } from '../storage/branch.ts'

/** Nor do they name a consumer. */
export const ANY_CONSUMER = 'any'

/** Folders that say what is in them, and not whose it is. */
const CONVENTIONAL = /^(?:contracts|mappings|stubs|wiremock|pacts|src|main|test|contractTest|resources|META-INF)$/

export const isConventional = (folder: string): boolean => CONVENTIONAL.test(folder)

/** The provider that a key's folders name, if they name one. */
export function providerOf(key: string): string | undefined {
  const folders = withoutBranch(key).split('/').slice(0, -1)
  const root = folders.findIndex((folder) => folder === 'mappings' || folder === 'contracts')
  // META-INF/group/artifact/version/mappings, as in a stubs jar.
  if (folders[root - 4] === 'META-INF') return folders[root - 2]
  const isName = (folder: string): boolean => !isConventional(folder)
  const above = folders.slice(0, Math.max(root, 0)).findLast(isName)
  return above ?? (folders[root] === 'mappings' ? undefined : folders.find(isName))
}
