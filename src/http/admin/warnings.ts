import { Hono } from 'hono/tiny'
import type { Warnings } from '../../api/warnings.ts'
import { sleep } from '../../base/async.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { allProblems } from '../../lint/lint-catalog.ts'
import { type FileProblems, type ReportSettings, reportOf } from '../../lint/report.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'

/** Mock traffic gets a turn after so many files. */
const FILES_AT_ONCE = 20

async function warningsOf(catalog: Catalog, settings: ReportSettings): Promise<Warnings> {
  const found: FileProblems[] = []
  for (const state of catalog.files) {
    found.push({ file: state.key, problems: allProblems(catalog, state) })
    if (found.length % FILES_AT_ONCE === 0) await sleep(0)
  }
  const { warnings, silenced } = reportOf(found, settings)
  return { warnings, silenced }
}

export function warningRoutes({ currentCatalog, settings }: Services): Hono<Env> {
  const known = new WeakMap<Catalog, Warnings>()
  return new Hono<Env>().get('/warnings', async (c) => {
    const catalog = await currentCatalog()
    const warnings = known.get(catalog) ?? (await warningsOf(catalog, settings))
    known.set(catalog, warnings)
    return c.json(warnings)
  })
}
