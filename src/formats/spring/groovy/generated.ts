// Spring writes the mapping of `contracts/a/b.groovy` to `mappings/a/b.json`, or under the contract's name.
import { utf8Text } from '../../../base/bytes.ts'
import { tryParseJson } from '../../../syntax/json/parse.ts'
import { type JsonObject, memberOf } from '../../../syntax/json/value.ts'
import { ContractError } from '../../place.ts'
import { objectOrEmpty } from '../../stubs/left-out.ts'
import { foldersOf, keyFrom, type Origin } from '../../stubs/origin.ts'

/** Each look costs a read from the store. */
const MOST_CONTRACTS = 200

/** The key of the mapping that was generated from a contract, if it lies beside it. `index` is that in a list. */
export async function generatedMapping(
  contract: JsonObject,
  index: number | undefined,
  { key, neighbours }: Origin,
): Promise<string | undefined> {
  if (contract.ignored || (index ?? 0) >= MOST_CONTRACTS) return undefined
  const folders = foldersOf(key)
  const stem = key.slice(key.lastIndexOf('/') + 1, key.lastIndexOf('.'))
  const unnamed = index === undefined ? [stem] : [`${stem}_${index}`, `${index}_${stem}`]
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
