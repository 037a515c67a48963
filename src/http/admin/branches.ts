import { Hono } from 'hono/tiny'
import type { View } from '../../catalog/view.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { compareBranch, deleteBranch, listBranches } from '../../upload/branches.ts'
import { catalogOf } from '../catalog-access.ts'
import { versioned } from '../history-access.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'

const nameOf = ({ path }: Incoming): string => percentDecode(path.slice('/__admin/branches/'.length))

export function branchRoutes(services: Services): Hono<Env> {
  const { liveCatalog, settings } = services
  const { store } = versioned(services)

  /** Refuses while the store fails, since the last good pacts may not be what it holds. */
  async function viewOf(branch: string | undefined): Promise<View> {
    const { catalog, failure } = await liveCatalog.current()
    return catalogOf({ catalog: failure ? undefined : catalog, failure }).view(branch)
  }

  return new Hono<Env>()
    .get('/branches', async (c) => c.json(await listBranches(store)))
    .get('/branches/:name{.+}', async (c) => {
      // Another instance may have stored the branch a moment ago.
      liveCatalog.invalidate()
      return c.json(await compareBranch(store, nameOf(c.env), viewOf))
    })
    .delete('/branches/:name{.+}', async (c) => {
      const isGone = await deleteBranch(store, nameOf(c.env), settings.readsPerRequest).finally(liveCatalog.invalidate)
      return c.body(null, isGone ? 204 : 202)
    })
}
