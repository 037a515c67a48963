import type { ChangedFiles, Changes } from '../../api/history.ts'
import { branchSegment } from '../../storage/branch.ts'
import { admin, queryText, request } from './admin.ts'
import { filePath } from './catalog.ts'

/** The path of a file under another route than /pacts. */
export const pathUnder = (route: 'history' | 'changes', key: string): string =>
  filePath(key).replace('/pacts/', `/${route}/`)

export const branchPath = (name: string): string => `/branches/${encodeURIComponent(branchSegment(name))}`

/** An id that is left out stands for the file as it is. */
export const loadChanges = (key: string, range: { from?: string; to?: string }): Promise<Changes> =>
  admin('GET', pathUnder('changes', key) + queryText(range))

export async function loadChangedFiles(pages: number): Promise<ChangedFiles> {
  let all = await admin<ChangedFiles>('GET', '/history')
  for (let page = 1; page < pages && all.next; page++) {
    const more = await admin<ChangedFiles>('GET', `/history${queryText({ cursor: all.next })}`)
    all = { ...more, files: [...all.files, ...more.files] }
  }
  return all
}

export async function deleteBranch(name: string): Promise<void> {
  let status = 202
  while (status === 202) status = (await request('DELETE', branchPath(name))).status
}

/** A plain link could not carry the token. */
export async function download(key: string, version?: string): Promise<void> {
  const bytes = await (await request('GET', filePath(key) + queryText({ version }))).arrayBuffer()
  const url = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href: url, download: key.split('/').at(-1) }).click()
  setTimeout(() => URL.revokeObjectURL(url), 1_000)
}
