// Where things live in the ledger. Names are hashed, so no name can be too long, or mean two things on some store.
import { utf8Bytes } from '../base/bytes.ts'
import { branchSegment } from '../storage/branch.ts'
import type { Label, Placed } from './records.ts'

export async function sha256(text: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', utf8Bytes(text) as BufferSource))
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** As JSON, so that half a surrogate pair stays itself. */
export const idOf = async (name: string): Promise<string> => (await sha256(JSON.stringify(name))).slice(0, 32)

/** The id of the version with which the key of an index ends. */
export const idAtEnd = (key: string): string => key.slice(-32)

export const FORMAT = 'ledger.json'
export const ENVIRONMENTS = 'environments.json'
export const APPLICATIONS = 'applications/'

export const applicationKeyOfId = (id: string): string => `${APPLICATIONS}${id}.json`
export const applicationKey = async (name: string): Promise<string> => applicationKeyOfId(await idOf(name))

export const versionKeyOfId = async (application: string, id: string): Promise<string> =>
  `versions/${await idOf(application)}/${id}.json`
export const versionKey = async (application: string, number: string): Promise<string> =>
  versionKeyOfId(application, await idOf(number))

export const documentKey = async (application: string, number: string): Promise<string> =>
  `documents/${await idOf(application)}/${await idOf(number)}.json`

export const headsPrefix = async (application: string): Promise<string> => `heads/${await idOf(application)}/`

/** The one spelling of a label: `refs/heads/feat/x` and `feat~x` are the branch `feat/x`, as they are for the mock. */
export const labelText = ({ kind, name }: Label): string => `${kind} ${kind === 'branch' ? branchSegment(name) : name}`

export const headKey = async (application: string, label: Label): Promise<string> =>
  `${await headsPrefix(application)}${await idOf(labelText(label))}.json`

export const contentKey = (hash: string): string => `pacts/${hash}`
export const passesKey = (hash: string): string => `passes/${hash}.json`
export const prunedKey = async (application: string): Promise<string> => `pruned/${await idOf(application)}.json`

export const resultsPrefix = async (provider: string, number: string): Promise<string> =>
  `results/${await idOf(provider)}/${await idOf(number)}/`
export const resultKey = async (provider: string, number: string, hash: string): Promise<string> =>
  `${await resultsPrefix(provider, number)}${hash}.json`
export const resultKeyOfId = async (provider: string, id: string, hash: string): Promise<string> =>
  `results/${await idOf(provider)}/${id}/${hash}.json`

// Indexes, whose keys say all.

/** Sorts the newest first. */
export const countdown = (order: number): string => String(10 ** 14 - order).padStart(15, '0')

const newestFirst = async ({ number, order }: Placed): Promise<string> => `${countdown(order)}-${await idOf(number)}`

export const orderPrefix = async (application: string): Promise<string> => `index/order/${await idOf(application)}/`
export const orderKey = async (application: string, version: Placed): Promise<string> =>
  (await orderPrefix(application)) + (await newestFirst(version))

export const taggedPrefix = async (application: string, tag: string): Promise<string> =>
  `index/tagged/${await idOf(application)}/${await idOf(tag)}/`
export const taggedKey = async (application: string, tag: string, number: string): Promise<string> =>
  (await taggedPrefix(application, tag)) + (await idOf(number))

export const publishersPrefix = (hash: string): string => `index/publishers/${hash}/`
export const publisherKey = async (hash: string, number: string): Promise<string> =>
  publishersPrefix(hash) + (await idOf(number))

export const verifiersPrefix = (hash: string): string => `index/verifiers/${hash}/`
export const verifierKey = async (hash: string, version: Placed): Promise<string> =>
  verifiersPrefix(hash) + (await newestFirst(version))
