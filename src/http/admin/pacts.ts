import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import type { Remark } from '../../api/common.ts'
import type { PactFile, Pacts, StoredPact } from '../../api/pacts.ts'
import { Refusal } from '../../api/refusal.ts'
import type { FileState } from '../../catalog/file-state.ts'
import { describeProblem, isError } from '../../catalog/problems.ts'
import type { Problem } from '../../contract/interaction.ts'
import { isContractKey } from '../../formats/read-file.ts'
import { isBodyKey } from '../../formats/wiremock/recognise.ts'
import { reviewFile } from '../../lint/review.ts'
import { branchOf } from '../../storage/branch.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { bodyFault, pactKeyFault, storeFile, validateFile } from '../../upload/store-file.ts'
import { catalogOf } from '../catalog-access.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'

function remarksOf(problems: readonly Problem[]): { errors: Remark[]; warnings: Remark[] } {
  const remarks = (severity: Problem['severity']): Remark[] =>
    problems.filter((problem) => problem.severity === severity).map(({ place, message }) => ({ place, message }))
  return { errors: remarks('error'), warnings: remarks('warning') }
}

function describeFile(state: FileState): PactFile {
  const { key, size, served, error } = state
  const { interactions, messages, problems } = reviewFile(state)
  return {
    key,
    size,
    branch: branchOf(key) ?? null,
    consumer: served?.outline.consumer ?? null,
    provider: served?.outline.provider ?? null,
    status: !error ? 'served' : served ? 'last-good' : 'broken',
    interactions,
    messages,
    ...remarksOf(problems),
  }
}

const invalidKey = (detail: string): Refusal => new Refusal(400, 'Invalid key', detail)

function keyOf({ env }: Context<Env>): string {
  const key = percentDecode(env.path.slice('/__admin/pacts/'.length))
  const fault = pactKeyFault(key)
  if (fault) throw invalidKey(`The key ${JSON.stringify(key.slice(0, 200))} ${fault}.`)
  return key
}

export function pactRoutes({ store, liveCatalog, settings }: Services): Hono<Env> {
  return new Hono<Env>()
    .get('/pacts', async (c) => {
      const catalog = catalogOf(await liveCatalog.current())
      return c.json({ pacts: catalog.files.map(describeFile), branches: catalog.branches } satisfies Pacts)
    })
    .post('/reload', async (c) => {
      liveCatalog.invalidate()
      const { catalog, failure } = await liveCatalog.current()
      const { files } = catalogOf({ catalog: failure ? undefined : catalog, failure })
      return c.json({ files: files.length, broken: files.filter(({ error }) => error).length })
    })
    .get('/pacts/:key{.+}', async (c) => {
      const key = keyOf(c)
      const blob = await store.get(key)
      if (!blob) throw new Refusal(404, 'No such file', `The store holds no ${JSON.stringify(key)}.`)
      const type = /\.json$/i.test(key) ? 'application/json' : 'application/octet-stream'
      return new Response(blob.bytes as BodyInit, { headers: { 'Content-Type': type } })
    })
    .put('/pacts/:key{.+}', async (c) => {
      const key = keyOf(c)
      const isBody = isBodyKey(key) || c.req.query('as') === 'body'
      if (!isBody && !isContractKey(key, settings.extension)) {
        const endings = `.${settings.extension}, .yml, .yaml or .jar`
        const hint = 'For a file that a contract refers to, add ?as=body.'
        throw invalidKey(`The key must end in ${endings}, or the file would not be served. ${hint}`)
      }
      const bytes = await c.env.body('contractFileBytes')
      const fault = isBody && (await bodyFault(store, key, bytes, settings.extension))
      if (fault) throw new Refusal(409, 'Not a body', `Nothing was stored. The key ${JSON.stringify(key)} ${fault}.`)
      const problems = isBody ? [] : await validateFile(store, key, bytes)
      const error = problems.find(isError)
      const remarks = remarksOf(problems)
      if (error)
        throw new Refusal(422, 'Invalid contract', `Nothing was stored. ${describeProblem(key, error)}`, remarks)
      const change = await storeFile(store, key, bytes)
      liveCatalog.invalidate()
      const stored: StoredPact = { key, change, warnings: remarks.warnings }
      return c.json(stored, change === 'created' ? 201 : 200)
    })
    .delete('/pacts/:key{.+}', async (c) => {
      await store.delete(keyOf(c))
      liveCatalog.invalidate()
      return c.body(null, 204)
    })
}
