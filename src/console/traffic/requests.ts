// Pages of requests, from a run's journal or from recent traffic.
import type { JournalEntry, JournalPage } from '../../api/journal.ts'
import { admin, type Query, queryText } from '../api/admin.ts'
import { runPath } from '../api/runs.ts'

/** Only recent traffic drops requests. */
export type RequestsPage = JournalPage & { readonly dropped?: number }

/** Newest first. Without a run, the traffic outside runs. */
export const loadRequests = (run: string | undefined, query: Query): Promise<RequestsPage> =>
  admin(
    'GET',
    run ? `${runPath(run)}/requests${queryText({ ...query, order: 'newest' })}` : `/requests${queryText(query)}`,
  )

/** An id begins with the time of its request. */
export async function loadEntry(run: string | undefined, id: string): Promise<JournalEntry> {
  const time = new Date(Number(/^\d{13}/.exec(id)?.[0] ?? 0)).toISOString()
  for (let cursor: string | null = ''; cursor !== null; ) {
    const { requests, next }: RequestsPage = await loadRequests(run, { since: time, until: time, cursor })
    const entry = requests.find((one) => one.id === id)
    if (entry) return entry
    cursor = next
  }
  throw new Error('There is no such request. It may have expired.')
}
