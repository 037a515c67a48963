import { Hono } from 'hono/tiny'
import type { Health } from '../../api/health.ts'
import type { FileState } from '../../catalog/file-state.ts'
import type { CatalogState } from '../../catalog/loading/live-catalog.ts'
import { isUnread } from '../../catalog/loading/load.ts'
import { StillLoading } from '../../catalog/loading/source.ts'
import { describeProblem } from '../../catalog/problems.ts'
import { adminRefusal } from '../access.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'

function healthOfFiles(files: readonly FileState[]): Health {
  const unread = files.find(isUnread)
  if (unread) {
    const effect = unread.served ? 'the last good pacts are served' : 'a file that it refuses to give is not served'
    return { status: 'stale', detail: `The store is failing; ${effect}.`, cause: unread.error?.message }
  }
  for (const { key, served } of files) {
    const lost = served?.outline.lostBody
    const detail = 'A body file is missing or cannot be used; the stubs that need it are left out.'
    if (lost) return { status: 'stale', detail, cause: describeProblem(key, lost) }
  }
  const replaced = files.find(({ error, served }) => error && served)
  if (!replaced?.error) return { status: 'ok' }
  const detail = 'A file is broken; its last good version is served, which a new instance may lack.'
  return { status: 'ok', detail, cause: describeProblem(replaced.key, replaced.error) }
}

function healthOfFailure(failure: Error, isServing: boolean): Health {
  const state = failure instanceof StillLoading ? 'The pacts are still being read' : 'The store is failing'
  const detail = `${state}; ${isServing ? 'the last good pacts are served' : 'nothing is served yet'}.`
  return { status: isServing ? 'stale' : 'unavailable', detail, cause: failure.message }
}

function healthOf({ catalog, failure, staleSince }: CatalogState): Health {
  if (failure) return healthOfFailure(failure, catalog !== undefined)
  if (staleSince === undefined) return healthOfFiles(catalog?.files ?? [])
  return { status: 'stale', detail: 'The store is slow; the last good pacts are served.' }
}

export function healthRoutes({ liveCatalog, settings }: Services): Hono<Env> {
  return new Hono<Env>().get('/health', async (c) => {
    const health = healthOf(
      await liveCatalog.part(undefined, { isPatient: false, waitUntil: c.env.delivery.waitUntil }),
    )
    // The cause may name a file.
    const cause = adminRefusal(c.env, settings) ? undefined : health.cause
    return c.json({ ...health, cause }, health.status === 'unavailable' ? 503 : 200)
  })
}
