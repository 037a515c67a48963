// The history and the branches of a store, or of a deployed mock through its admin routes.
import type { Branch, Branches, ChangedFiles, Changes, Version, Versions } from '../api/history.ts'
import type { StoredPact } from '../api/pacts.ts'
import { utf8Bytes } from '../base/bytes.ts'
import { Catalog } from '../catalog/catalog.ts'
import { loadStore } from '../catalog/loading/load.ts'
import type { History } from '../history/history.ts'
import { keepingVersions } from '../history/keeping.ts'
import { listChangedFiles, listVersions } from '../history/versions.ts'
import { branchSegment } from '../storage/branch.ts'
import { compareBranch, deleteBranch, listBranches } from './branches.ts'
import { encodeKey, type MockAdmin } from './mock-admin.ts'
import { compareVersions, restoreVersion, type VersionRange } from './versions.ts'

export interface Archive {
  changedFiles(cursor: string | undefined): Promise<ChangedFiles>
  versions(key: string): Promise<readonly Version[]>
  compareVersions(key: string, range: VersionRange): Promise<Changes>
  /** Gives "created", "updated" or "unchanged". */
  restore(key: string, id: string): Promise<string>
  branches(): Promise<Branches>
  compareBranch(name: string): Promise<Branch>
  /** False when files are left for another call. */
  deleteBranch(name: string): Promise<boolean>
}

export function storeArchive(history: History, extension: string): Archive {
  const store = keepingVersions(history)
  return {
    changedFiles: (cursor) => listChangedFiles(history, cursor),
    versions: (key) => listVersions(history, key),
    compareVersions: (key, range) => compareVersions(history, key, range, extension),
    restore: async (key, id) => (await restoreVersion(history, key, id, extension)).change,
    branches: () => listBranches(store),
    async compareBranch(name): Promise<Branch> {
      const catalog = new Catalog(await loadStore(store, extension))
      return compareBranch(store, name, async (branch) => catalog.view(branch))
    },
    deleteBranch: (name) => deleteBranch(store, name),
  }
}

function queryOf(parameters: object): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined)
  return given.length ? `?${new URLSearchParams(given)}` : ''
}

export function mockArchive({ call, request }: MockAdmin): Archive {
  const branchRoute = (name: string): string => `branches/${encodeURIComponent(branchSegment(name))}`
  return {
    changedFiles: (cursor) => call('GET', `history${queryOf({ cursor })}`),
    versions: async (key) => (await call<Versions>('GET', `history/${encodeKey(key)}`)).versions,
    compareVersions: (key, range) => call('GET', `changes/${encodeKey(key)}${queryOf(range)}`),
    async restore(key, id): Promise<string> {
      const body = utf8Bytes(JSON.stringify({ restore: id }))
      return (await call<StoredPact>('POST', `history/${encodeKey(key)}`, body)).change
    },
    branches: () => call('GET', 'branches'),
    compareBranch: (name) => call('GET', branchRoute(name)),
    deleteBranch: async (name) => (await request('DELETE', branchRoute(name))).status !== 202,
  }
}
