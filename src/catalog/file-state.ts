import type { Problem } from '../contract/interaction.ts'
import type { ServedFile } from './served-file.ts'

/** One file of the store, as the latest check found it. */
export interface FileState {
  readonly key: string
  /** Undefined when the file could not be read, so that it is tried again. */
  readonly etag: string | undefined
  readonly size: number
  /** With an `error`, this is the last good version. */
  readonly served: ServedFile | undefined
  /** Why the file, as it is now, cannot be served. */
  readonly error: Problem | undefined
  /** The other files that it refers to, with the ETags that they had. */
  readonly refers: ReadonlyMap<string, string | undefined> | undefined
}
