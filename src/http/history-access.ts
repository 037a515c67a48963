import { type History, historyOf } from '../history/history.ts'
import { keepingVersions } from '../history/keeping.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { perInstance } from './per-instance.ts'
import type { Services } from './services.ts'

interface Versioned {
  readonly history: History
  /** The pact store, for every route that writes to it. */
  readonly store: BlobStore
}

/** The history of an instance. It is made on first use, so that mock traffic does not load it. */
export const versioned = perInstance(({ store, data }: Services): Versioned => {
  const history = historyOf(store, data)
  return { history, store: keepingVersions(history) }
})
