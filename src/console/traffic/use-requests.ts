// Follows a run's journal or recent traffic. On a cloud each look costs a listing, so it asks only for the last moments,
// and only while the tab is seen.

import { useEffect, useRef, useState } from 'preact/hooks'
import { Refusal } from '../../api/refusal.ts'
import type { Query } from '../api/admin.ts'
import { loadRequests, type RequestsPage } from './requests.ts'

export interface Requests {
  /** Newest first, without gaps. Undefined until the first answer. */
  readonly page: RequestsPage | undefined
  readonly error: Error | undefined
  readonly loadOlder: () => Promise<void>
}

interface Options {
  /** Without one, the traffic outside runs. */
  readonly run?: string
  /** The filters and the limit, as the route takes them. */
  readonly filter: Query
  readonly live: boolean
  /** Is told that requests have come, whether or not they pass the filter. The longer the journal, the less often. */
  readonly onChange?: () => void
}

const BUSY_MILLISECONDS = 1_000
const IDLE_MILLISECONDS = 5_000
/** An entry may be stored this long after the time that it bears. */
const LATE_MILLISECONDS = 30_000
/** Hits that waited on a frozen function come later still, so now and then the whole first page is loaded. */
const RELOAD_MILLISECONDS = 60_000

/** Adds the latest entries to those known. Undefined when a gap may lie between the two. */
function merged(known: RequestsPage, latest: RequestsPage): RequestsPage | undefined {
  const ids = new Set(known.requests.map(({ id }) => id))
  const oldestKnown = (known.next && known.requests.at(-1)?.id) || ''
  const added = latest.requests.filter(({ id }) => !ids.has(id) && id > oldestKnown)
  if (latest.next && !ids.has(latest.requests.at(-1)?.id ?? '')) return undefined
  if (!added.length) return known
  const requests = [...added, ...known.requests].sort((a, b) => (a.id < b.id ? 1 : -1))
  return { ...known, requests, total: known.total + added.length }
}

export function useRequests({ run, filter, live, onChange }: Options): Requests {
  const subject = JSON.stringify([run, filter])
  const [state, setState] = useState<{ subject?: string; page?: RequestsPage; error?: Error }>({})
  const latestState = useRef(state)
  const known = (): RequestsPage | undefined =>
    latestState.current.subject === subject ? latestState.current.page : undefined
  function show(page: RequestsPage | undefined, error?: Error): void {
    latestState.current = { subject, page, error }
    setState(latestState.current)
  }

  useEffect(() => {
    let wanted = true
    let timer: ReturnType<typeof setTimeout> | undefined
    let pause = BUSY_MILLISECONDS
    let [lookedAt, loadedAt, toldAt] = [0, 0, 0]
    let shownMark: string | undefined
    let isUntold = false

    async function loadFirstPage(): Promise<void> {
      const first = await loadRequests(run, filter)
      if (!wanted) return
      const old = known()
      // An age moves on, so what it has left behind must go.
      const joined = old?.requests.length && first.next && !filter.since ? merged(old, first) : undefined
      show(joined ? { ...joined, total: first.total, dropped: first.dropped } : first)
      loadedAt = Date.now()
    }

    async function loadLatest(): Promise<void> {
      const since = `${Math.ceil((Date.now() - lookedAt + LATE_MILLISECONDS) / 1000)}s`
      const { total, requests, dropped } = await loadRequests(run, { since, limit: '1' })
      const mark = `${total} ${requests[0]?.id}`
      if (mark === shownMark) return
      const latest = total ? await loadRequests(run, { ...filter, since }) : undefined
      const [old, isNew] = [known(), requests[0] && !shownMark?.endsWith(requests[0].id)]
      if (!wanted || !old) return
      const joined = latest ? merged(old, latest) : old
      if (joined && !dropped) show(joined)
      else await loadFirstPage()
      if (isNew || joined !== old) {
        isUntold = true
        pause = BUSY_MILLISECONDS
      }
      shownMark = mark
    }

    async function look(): Promise<void> {
      const now = Date.now()
      const isOld = now - loadedAt > RELOAD_MILLISECONDS
      // A journal's entries are never that late, and its first page lists all of it.
      const isReloaded = !loadedAt || (isOld && (!run || filter.since || now - lookedAt > RELOAD_MILLISECONDS))
      isUntold ||= Boolean(isReloaded && loadedAt)
      await (isReloaded ? loadFirstPage() : loadLatest())
      lookedAt = now
      // Whoever is told lists the whole journal for its report, and so is given a millisecond's rest for each entry.
      if (!wanted || !isUntold || now - toldAt < (known()?.total ?? 0)) return
      isUntold = false
      toldAt = now
      onChange?.()
    }

    async function follow(): Promise<void> {
      pause = Math.min(IDLE_MILLISECONDS, pause * 1.1)
      try {
        if (!document.hidden || !known()) await look()
      } catch (error) {
        loadedAt = 0
        isUntold = true
        if (wanted) show(known(), error as Error)
        if (error instanceof Refusal && error.status >= 400 && error.status <= 404) return
      }
      if (wanted && live) timer = setTimeout(follow, pause)
    }
    follow()
    return (): void => {
      wanted = false
      clearTimeout(timer)
    }
  }, [subject, live])

  async function loadOlder(): Promise<void> {
    const cursor = known()?.next
    if (!cursor) return
    const older = await loadRequests(run, { ...filter, cursor })
    const now = known()
    if (now?.next !== cursor) return
    const ids = new Set(now.requests.map(({ id }) => id))
    const requests = [...now.requests, ...older.requests.filter(({ id }) => !ids.has(id))]
    show({ ...now, requests, next: older.next, total: Math.max(now.total, older.total) })
  }
  return { page: known(), error: state.subject === subject ? state.error : undefined, loadOlder }
}
