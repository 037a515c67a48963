import type { Health } from '../../api/health.ts'
import type { Detail, Interactions } from '../../api/interactions.ts'
import type { PactFile, Pacts } from '../../api/pacts.ts'
import { branchSegment } from '../../storage/branch.ts'
import { admin, queryText } from './admin.ts'

/** What the mock serves on one branch. */
export interface Catalog extends Interactions {
  /** Empty for the main pacts. */
  readonly branch: string
  readonly branches: readonly string[]
  /** Of all branches. */
  readonly stored: readonly PactFile[]
  /** Those in force on this branch, and those that would be if they were not broken. */
  readonly files: readonly PactFile[]
  /** Why the pacts may be out of date. */
  readonly staleness: string | undefined
  /** The user has signed in with the read token. */
  readonly readOnly: boolean
}

export const pairOf = ({ consumer, provider }: Pick<PactFile, 'consumer' | 'provider'>): string =>
  JSON.stringify([consumer, provider])

export const filePath = (key: string): string => `/pacts/${key.split('/').map(encodeURIComponent).join('/')}`

export const loadInteractions = (branch?: string, environment?: string): Promise<Interactions> =>
  admin('GET', `/interactions${queryText({ branch, environment })}`)

export const loadDetail = (id: string, branch: string | undefined, environment?: string): Promise<Detail> =>
  admin('GET', `/interactions/${encodeURIComponent(id)}${queryText({ branch, environment })}`)

export async function loadCatalog(branch: string): Promise<Catalog> {
  // In this order, the mock reads each file once.
  const served = await loadInteractions(branch)
  const [{ pacts, branches, readOnly }, { detail, cause }] = await Promise.all([
    admin<Pacts>('GET', '/pacts'),
    admin<Health>('GET', '/health'),
  ])
  const own = branch ? pacts.filter((file) => file.branch === branchSegment(branch)) : []
  const placeOf = (file: PactFile): string => `${pairOf(file)} ${file.isDocument}`
  const replaced = new Set(own.filter(({ status }) => status !== 'broken').map(placeOf))
  const files = [...own, ...pacts.filter((file) => !file.branch && !replaced.has(placeOf(file)))]
  return {
    branch,
    branches,
    readOnly,
    stored: pacts,
    files,
    ...served,
    staleness: detail && `${detail} ${cause ?? ''}`,
  }
}
