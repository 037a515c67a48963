import type { FileState } from '../../file-state.ts'
import type { HeldBlob } from '../held-blob.ts'

export type Entry = readonly [key: string, blob: HeldBlob]

/** What a snapshot holds. */
export interface Contents {
  /** A key may come twice: its last good version, then the broken one that the store holds. */
  readonly entries: readonly Entry[]
  /** What reading the files came to, so that they need not be read again. */
  readonly states: readonly FileState[]
}

export const NOTHING: Contents = { entries: [], states: [] }
