// What changes between two versions of a file.
import type { Changes } from '../../api/history.ts'
import type { Contract } from '../../contract/interaction.ts'
import type { Neighbours } from '../../formats/format.ts'
import { isContractKey, readContractFile } from '../../formats/read-file.ts'
import { compareContracts } from './compare.ts'

/** A file as it was or will be, with the files that it may refer to. */
export interface FileVersion {
  /** Undefined when there is no such file. */
  readonly bytes: Uint8Array | undefined
  readonly neighbours: Neighbours
}

/** None for a file that is absent, broken or no contract, since it serves nothing. */
async function contractsIn(key: string, { bytes, neighbours }: FileVersion): Promise<Contract[]> {
  if (!bytes) return []
  // A file that could not be fetched is not one that is broken.
  const failures: unknown[] = []
  const watched: Neighbours = (other) =>
    neighbours(other).catch((error: unknown) => {
      failures.push(error)
      throw error
    })
  const contracts = await readContractFile(key, bytes, watched)
    .then((file) => [file.read()])
    .catch(() => [])
  if (failures.length) throw failures[0]
  return contracts
}

export async function compareFiles(
  key: string,
  before: FileVersion,
  after: FileVersion,
  extension: string,
): Promise<Changes> {
  if (!isContractKey(key, extension)) return compareContracts([], [])
  return compareContracts(await contractsIn(key, before), await contractsIn(key, after))
}
