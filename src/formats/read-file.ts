// The way in to every format.
import type { Contract, Problem } from '../contract/interaction.ts'
import { LIMITS, LimitError } from '../contract/limits.ts'
import { fileText } from './file-text.ts'
import { roughJson } from './json-file.ts'
import type { Outline } from './outline.ts'
import { outlinePact } from './pact/outline-pact.ts'
import { readPact } from './pact/read-pact.ts'
import { ContractError, Place } from './place.ts'

export interface ContractFile extends Outline {
  /** Reads the whole contract; each call may do the work again. Throws `ContractError`. */
  read(): Contract
}

/** Gives the bytes of another file in the same store, for contracts that refer to one. */
export type Neighbours = (key: string) => Promise<Uint8Array | undefined>

/** Whether a key's name says that it holds a contract. */
export const isContractKey = (key: string, pactExtension: string): boolean =>
  key.toLowerCase().endsWith(`.${pactExtension.replace(/^\./, '').toLowerCase()}`)

export function checkFileSize(size: number): void {
  if (size > LIMITS.contractFileBytes)
    throw new ContractError('', new LimitError('contractFileBytes', 'Its size').message)
}

/** Throws `ContractError` when the file as a whole cannot be served. */
export async function readContractFile(key: string, bytes: Uint8Array, _neighbours: Neighbours): Promise<ContractFile> {
  checkFileSize(bytes.length)
  const encodingProblems: Problem[] = []
  const text = fileText(bytes, new Place(encodingProblems))
  return pactFile(key, bytes, outlinePact(roughJson(text), text), encodingProblems)
}

// A function of its own, so that `read` holds on to the bytes alone and not to the text.
function pactFile(
  key: string,
  bytes: Uint8Array,
  outline: Outline,
  encodingProblems: readonly Problem[],
): ContractFile {
  return {
    ...outline,
    read(): Contract {
      const contract = readPact(key, fileText(bytes, new Place([])))
      return { ...contract, problems: [...encodingProblems, ...contract.problems] }
    },
  }
}
