import type { JournalEntry, JournalPage } from '../../api/journal.ts'
import type { Runs } from '../../api/runs.ts'
import { admin, queryText } from './admin.ts'

export const runPath = (id: string): string => `/runs/${encodeURIComponent(id)}`

export const loadRuns = (cursor?: string): Promise<Runs> => admin('GET', `/runs${queryText({ cursor, limit: '200' })}`)

/** Newest first. */
export const loadRequests = (id: string, result: string, limit: number, cursor?: string): Promise<JournalPage> =>
  admin('GET', `${runPath(id)}/requests${queryText({ order: 'newest', result, limit: String(limit), cursor })}`)

/** Ids sort by time and end in random digits, so a page can start just before a given one. */
export async function loadEntry(id: string, entryId: string): Promise<JournalEntry> {
  const cursor = entryId.replace(/[0-9a-f]{12}$/, '0'.repeat(12))
  const { requests } = await admin<JournalPage>('GET', `${runPath(id)}/requests${queryText({ cursor, limit: '20' })}`)
  const entry = requests.find((one) => one.id === entryId)
  if (!entry) throw new Error('The journal has no such request. It may have expired.')
  return entry
}
