// Follows a run's journal. On a cloud each look costs a listing, so it looks only while the tab is seen.

import { useEffect, useRef, useState } from 'preact/hooks'
import type { JournalPage } from '../../api/journal.ts'
import { Refusal } from '../../api/refusal.ts'
import { loadRequests } from '../api/runs.ts'

export interface Journal {
  /** Newest first, without gaps. Undefined until the first answer. */
  readonly page: JournalPage | undefined
  readonly error: Error | undefined
  readonly loadOlder: () => Promise<void>
}

const PAGE_SIZE = 100
const BUSY_MILLISECONDS = 1_000
const IDLE_MILLISECONDS = 5_000

/** Keeps the older entries that are known, when no gap parts them from the newest. */
function joined(newest: JournalPage, known: JournalPage | undefined): JournalPage {
  const last = known?.requests.findIndex(({ id }) => id === newest.next) ?? -1
  if (!known || last < 0) return newest
  return { ...newest, requests: [...newest.requests, ...known.requests.slice(last + 1)], next: known.next }
}

/** `result` narrows the entries. `onChange` is told of any new request, whatever its result. */
export function useJournal(id: string, result: string, live: boolean, onChange: () => void): Journal {
  const [state, setState] = useState<{ result?: string; page?: JournalPage; error?: Error }>({})
  const seen = useRef<string>(null)
  useEffect(() => {
    let wanted = true
    let shown: string | undefined
    let timer: ReturnType<typeof setTimeout> | undefined
    let pause = BUSY_MILLISECONDS
    async function look(): Promise<void> {
      const { total, requests } = await loadRequests(id, '', 1)
      const mark = `${total} ${requests[0]?.id}`
      if (mark === shown) return
      const newest = await loadRequests(id, result, PAGE_SIZE)
      if (!wanted) return
      setState((old) => ({ result, page: joined(newest, old.result === result ? old.page : undefined) }))
      if (seen.current === null ? total > 0 : seen.current !== mark) onChange()
      seen.current = shown = mark
      pause = BUSY_MILLISECONDS
    }
    async function follow(): Promise<void> {
      pause = Math.min(IDLE_MILLISECONDS, pause * 1.1)
      try {
        if (!document.hidden || shown === undefined) await look()
      } catch (error) {
        shown = ''
        if (wanted) setState((old) => ({ ...old, error: error as Error }))
        if (error instanceof Refusal && error.status >= 400 && error.status <= 404) return
      }
      if (wanted && live) timer = setTimeout(follow, pause)
    }
    follow()
    return (): void => {
      wanted = false
      clearTimeout(timer)
    }
  }, [id, result, live])

  const page = state.result === result ? state.page : undefined
  async function loadOlder(): Promise<void> {
    if (!page?.next) return
    const older = await loadRequests(id, result, PAGE_SIZE, page.next)
    setState((now) =>
      now.result === result && now.page?.next === page.next
        ? { result, page: { ...older, requests: [...now.page.requests, ...older.requests] } }
        : now,
    )
  }
  return { page, error: state.error, loadOlder }
}
