// The way in to every format.

import { LIMITS, LimitError } from '../base/limits.ts'
import type { Contract, Problem } from '../contract/interaction.ts'
import { toStrictJson } from '../syntax/json/loose.ts'
import type { Json } from '../syntax/json/value.ts'
import { isContractKey, isMappingKey, isMappings, kindOf } from './file-kind.ts'
import { fileText } from './file-text.ts'
import { roughJson } from './json-file.ts'
import { type Outline, outlineOf } from './outline.ts'
import { outlinePact } from './pact/outline-pact.ts'
import { readPact } from './pact/read-pact.ts'
import { ContractError, Place } from './place.ts'
import type { Stubs } from './stubs/read-stubs.ts'

export interface ContractFile extends Outline {
  /** True for Spring Cloud Contract and WireMock files; false for a pact. */
  readonly isStubs: boolean
  /** Set when a stub is left out because a file that it refers to is missing or cannot be used. */
  readonly lostBody?: Problem | undefined
  /** Reads the whole contract; each call may do the work again. Throws `ContractError`. */
  read(): Contract
}

/** Gives the bytes of another file in the same store, for contracts that refer to one. */
export type Neighbours = (key: string) => Promise<Uint8Array | undefined>

export { isContractKey }

export function checkFileSize(size: number): void {
  if (size > LIMITS.contractFileBytes)
    throw new ContractError('', new LimitError('contractFileBytes', 'Its size').message)
}

/** Throws `ContractError` when the file as a whole cannot be served. */
export async function readContractFile(key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<ContractFile> {
  checkFileSize(bytes.length)
  const kind = kindOf(key)
  const pact = kind === 'json' ? pactIn(key, bytes) : undefined
  if (pact) return pact
  const { readStubs } = await import('./stubs/read-stubs.ts')
  return stubsFile(await readStubs(kind, key, bytes, neighbours))
}

/** Undefined for mappings. A function of its own, so that this parse is freed before they are read. */
function pactIn(key: string, bytes: Uint8Array): ContractFile | undefined {
  const encodingProblems: Problem[] = []
  const text = fileText(bytes, new Place(encodingProblems))
  const json = pactOrMappings(text, key)
  return isMappings(json, key) ? undefined : pactFile(key, bytes, outlinePact(json, text), encodingProblems)
}

/** Mappings may be in WireMock's loose JSON, and pacts may not. */
function pactOrMappings(text: string, key: string): Json {
  try {
    return roughJson(text)
  } catch (error) {
    // Only a mistake in the syntax has a place. A file that is past a limit would be so in any spelling.
    if (error instanceof ContractError && !error.place) throw error
    const looksLikePact = /"(?:interactions|messages|consumer)"\s*:/.test(text)
    // A mapping's body may have those keys too.
    if (looksLikePact && /"pact-?[sS]pecification/.test(text) && !isMappingKey(key)) throw error
    const loose = toStrictJson(text).json
    const json = looksLikePact ? new Place([]).attempt(() => roughJson(loose)) : roughJson(loose)
    if (json !== undefined && isMappings(json, key)) return json
    throw error
  }
}

const stubsFile = ({ contract, lostBody }: Stubs): ContractFile => ({
  ...outlineOf(contract),
  isStubs: true,
  lostBody,
  read: () => contract,
})

// A function of its own, so that `read` holds on to the bytes alone and not to the text.
function pactFile(
  key: string,
  bytes: Uint8Array,
  outline: Outline,
  encodingProblems: readonly Problem[],
): ContractFile {
  return {
    ...outline,
    isStubs: false,
    read(): Contract {
      const contract = readPact(key, fileText(bytes, new Place([])))
      return { ...contract, problems: [...encodingProblems, ...contract.problems] }
    },
  }
}
