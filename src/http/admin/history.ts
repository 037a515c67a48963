import { Hono } from 'hono/tiny'
import type { Preview, Versions } from '../../api/history.ts'
import type { StoredPact } from '../../api/pacts.ts'
import { invalid } from '../../api/refusal.ts'
import { validated } from '../../api/validate.ts'
import { readContractFile } from '../../formats/read-file.ts'
import { listChangedFiles, listVersions } from '../../history/versions.ts'
import { isStamp } from '../../runs/stamp.ts'
import { compareFiles } from '../../upload/changes/of-files.ts'
import { neighboursIn } from '../../upload/store-file.ts'
import { compareVersions, restoreVersion } from '../../upload/versions.ts'
import { versioned } from '../history-access.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { readObject, readQuery } from './json.ts'
import { keyOf, readContract, remarksOf } from './pacts.ts'

export function historyRoutes(services: Services): Hono<Env> {
  const { liveCatalog, settings } = services
  const { history, store } = versioned(services)
  return new Hono<Env>()
    .get('/history', async (c) => {
      const { cursor } = readQuery(c.env, ['cursor'])
      if (cursor && !isStamp(cursor)) throw invalid('cursor must be the "next" of an earlier page.')
      return c.json(await listChangedFiles(history, cursor))
    })
    .get('/history/:key{.+}', async (c) => {
      readQuery(c.env, [])
      return c.json({ versions: await listVersions(history, keyOf(c)) } satisfies Versions)
    })
    .post('/history/:key{.+}', async (c) => {
      const key = keyOf(c)
      const { restore } = validated('Restore', await readObject(c.env))
      const { change, problems } = await restoreVersion(history, key, restore, settings.extension)
      liveCatalog.invalidate()
      const { errors, warnings } = remarksOf(problems, settings)
      return c.json({ key, change, warnings: [...errors, ...warnings] } satisfies StoredPact)
    })
    .get('/changes/:key{.+}', async (c) => {
      const range = readQuery(c.env, ['from', 'to'])
      if (range.from === undefined && range.to === undefined) throw invalid("Give a version's id as from or to.")
      return c.json(await compareVersions(history, keyOf(c), range, settings.extension))
    })
    .post('/changes/:key{.+}', async (c) => {
      const key = keyOf(c)
      const { bytes, warnings } = await readContract(c.env, key, services)
      const neighbours = neighboursIn(store)
      const { consumer, provider } = await readContractFile(key, bytes, neighbours)
      const before = { bytes: (await store.get(key))?.bytes, neighbours }
      const changes = await compareFiles(key, before, { bytes, neighbours }, settings.extension)
      return c.json({ ...changes, consumer, provider, warnings } satisfies Preview)
    })
}
