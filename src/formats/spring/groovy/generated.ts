// Spring writes the mapping of `contracts/a/b.groovy` to `mappings/a/b.json`, or under the contract's name.
import { utf8Text } from '../../../base/bytes.ts'
import { tryParseJson } from '../../../syntax/json/parse.ts'
import { type JsonObject, memberOf } from '../../../syntax/json/value.ts'
import { ContractError } from '../../place.ts'
import { objectOrEmpty } from '../../stubs/left-out.ts'
import { foldersOf, keyFrom, type Origin } from '../../stubs/origin.ts'

/** The key of the mapping that was generated from the contract at `index`, if it lies beside it. */
export async function generatedMapping(
  contract: JsonObject,
  index: number,
  count: number,
  { key, neighbours }: Origin,
): Promise<string | undefined> {
  const folders = foldersOf(key)
  const stem = key.slice(key.lastIndexOf('/') + 1, key.lastIndexOf('.'))
  // A loop makes several contracts of what is written once.
  const unnamed = [...(count === 1 ? [stem] : []), `${stem}_${index}`, `${index}_${stem}`]
  const names = typeof contract.name === 'string' && contract.name ? [contract.name] : unnamed
  const roots = folders.flatMap((folder, at) => (folder === 'contracts' ? [folders.with(at, 'mappings')] : []))
  for (const candidate of roots.flatMap((root) => names.flatMap((name) => keyFrom(key, root, `${name}.json`) ?? []))) {
    const bytes = await neighbours(candidate).catch(unlessUnusable)
    const request = bytes && memberOf(tryParseJson(utf8Text(bytes)), 'request')
    if (request && isForSameRoute(objectOrEmpty(contract.request), objectOrEmpty(request))) return candidate
  }
  return undefined
}

function unlessUnusable(error: unknown): undefined {
  if (!(error instanceof ContractError)) throw error
}

/** A mapping that merely has the same name must not hide the contract. */
function isForSameRoute(contract: JsonObject, mapping: JsonObject): boolean {
  if (contract.method != null && contract.method !== mapping.method) return false
  const [own, other] = [contract.urlPath ?? contract.url, mapping.urlPath ?? mapping.url]
  return own == null || objectOrEmpty(contract.matchers).url != null || own === other
}
