// What a contract format provides. To add one, give it a folder and a line in read-file.ts.
import type { Contract, Problem } from '../contract/interaction.ts'
import type { GivenFile } from './given-file.ts'
import type { Outline } from './outline.ts'

/** This much of every format is always loaded, so `read` should import the rest when it is first called. */
export interface Format {
  readonly name: string
  /** Where the provider's name comes from. */
  readonly providerFrom: 'file' | 'folder'
  /** Whether such a file counts as a body, and not as a contract, once a contract refers to it. */
  readonly mayBeBody: boolean
  /** An OpenAPI document is no contract: it answers only what the contracts leave. */
  readonly isDocument?: true
  /** Whether a key's name makes its file worth reading. */
  wants(key: string, pactExtension: string): boolean
  /** Whether the file is of this format, given that it is of none that stands earlier in the table. */
  recognises(file: GivenFile): boolean
  /** Whether a file that cannot be read was meant to be of this format, by what it still shows. */
  resembles(key: string, text: string): boolean
  /** Throws `ContractError` when the file as a whole cannot be served. */
  read(file: GivenFile, neighbours: Neighbours): Promise<Reading>
  /**
   * The whole contract of a file that `read` has accepted, for a format that needs no neighbours and no waiting. Its
   * files then stay packed in memory until they are used. Without it, `read` is called again when one is first needed.
   */
  readAtOnce?(key: string, bytes: Uint8Array): Contract
  /** In place of calling `read` again, given what `Reading.convert` gave. */
  readConverted?(key: string, bytes: Uint8Array): Promise<Reading>
}

/** Gives the bytes of another file in the same store, for contracts that refer to one. */
export type Neighbours = (key: string) => Promise<Uint8Array | undefined>

/** The snapshot stores all of it but its functions as JSON, so that a cold instance need not read the file. */
export interface Reading extends Outline {
  /** Set when a stub is left out because a file that it refers to is missing or cannot be used. */
  readonly lostBody?: Problem | undefined
  /** Reads the whole contract; each call may do the work again. Throws `ContractError`. */
  read(): Contract
  /** For a file that is slow to parse: the same and its neighbours in a quicker form, which the snapshot keeps. */
  readonly convert?: (() => Uint8Array) | undefined
}

export interface ContractFile extends Reading {
  readonly format: Format
}
