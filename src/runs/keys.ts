// Where runs live in the data store. docs/internals/stored-formats.md describes the layout.
import type { Run } from './run.ts'

export const RECORDS = 'runs/'
export const JOURNALS = 'journals/'

// Some file systems ignore case, and some stores drop a dot at the end of a segment.
const segmentOf = (id: string): string =>
  id.replace(/[A-Z]/g, (letter) => `~${letter.toLowerCase()}`).replaceAll('.', '~~')

export const recordKey = (id: string): string => `${RECORDS}${segmentOf(id)}.json`

export const idOfRecord = (key: string): string =>
  key
    .slice(RECORDS.length, -'.json'.length)
    .replace(/~(.)/g, (_, letter: string) => (letter === '~' ? '.' : letter.toUpperCase()))

/** Holds what every run of this id has left, the deleted ones included. */
export const journalsPrefix = (id: string): string => `${JOURNALS}${segmentOf(id)}/`

export const epochPrefix = ({ id, epoch }: Pick<Run, 'id' | 'epoch'>): string => `${journalsPrefix(id)}${epoch}/`

export const requestsPrefix = (run: Pick<Run, 'id' | 'epoch'>): string => `${epochPrefix(run)}requests/`

export const claimsPrefix = (run: Run, fault: number): string => `${epochPrefix(run)}claims/${run.arming}/${fault}/`

/** The stamp by which an entry or a claim expires; undefined for a key that is neither. */
export const stampOfKey = (key: string): string | undefined =>
  /^journals\/[^/]+\/[^/]+\/(?:requests|claims)\/(\d{13}-[^./]+)/.exec(key)?.[1]
