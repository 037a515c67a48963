import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import type { Remark } from '../../api/common.ts'
import type { PactFile, Pacts, StoredPact } from '../../api/pacts.ts'
import { Refusal } from '../../api/refusal.ts'
import type { FileState } from '../../catalog/file-state.ts'
import { describeProblem, isError } from '../../catalog/problems.ts'
import { holdsDocument } from '../../catalog/without-documents.ts'
import type { Problem } from '../../contract/interaction.ts'
import { isContractKey } from '../../formats/read-file.ts'
import { isBodyKey } from '../../formats/wiremock/recognise.ts'
import { readVersion } from '../../history/versions.ts'
import { type ReportSettings, trueUnder } from '../../lint/report.ts'
import { reviewFile } from '../../lint/review.ts'
import { branchOf } from '../../storage/branch.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { bodyFault, pactKeyFault, storeFile, validateFile } from '../../upload/store-file.ts'
import { isReader } from '../access.ts'
import { catalogOf } from '../catalog-access.ts'
import { versioned } from '../history-access.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'

export function remarksOf(all: readonly Problem[], settings: ReportSettings): { errors: Remark[]; warnings: Remark[] } {
  const problems = trueUnder(settings, all)
  const remarks = (severity: Problem['severity']): Remark[] =>
    problems.filter((problem) => problem.severity === severity).map(({ place, message }) => ({ place, message }))
  return { errors: remarks('error'), warnings: remarks('warning') }
}

function describeFile(state: FileState, settings: ReportSettings): PactFile {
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
    ...(holdsDocument(state) && { isDocument: true }),
    ...remarksOf(problems, settings),
  }
}

const invalidKey = (detail: string): Refusal => new Refusal(400, 'Invalid key', detail)

/** The key in a path such as /__admin/pacts/KEY. */
export function keyOf({ env }: Context<Env>): string {
  const key = percentDecode(env.path.replace(/^\/__admin\/[^/]+\//, ''))
  const fault = pactKeyFault(key)
  if (fault) throw invalidKey(`The key ${JSON.stringify(key.slice(0, 200))} ${fault}.`)
  return key
}

interface Received {
  readonly bytes: Uint8Array
  readonly warnings: Remark[]
}

/** The request's body, if it is a contract that may be stored under `key`. */
export async function readContract(incoming: Incoming, key: string, { store, settings }: Services): Promise<Received> {
  if (!isContractKey(key, settings.extension)) {
    const endings = `.${settings.extension}, .yml, .yaml or .jar`
    const hint = 'For a file that a contract refers to, add ?as=body.'
    throw invalidKey(`The key must end in ${endings}, or the file would not be served. ${hint}`)
  }
  const bytes = await incoming.body('contractFileBytes')
  const problems = await validateFile(store, key, bytes)
  const error = problems.find(isError)
  const remarks = remarksOf(problems, settings)
  if (error) throw new Refusal(422, 'Invalid contract', `Nothing was stored. ${describeProblem(key, error)}`, remarks)
  return { bytes, warnings: remarks.warnings }
}

async function readBody(incoming: Incoming, key: string, { store, settings }: Services): Promise<Received> {
  const bytes = await incoming.body('contractFileBytes')
  const fault = await bodyFault(store, key, bytes, settings.extension)
  if (fault) throw new Refusal(409, 'Not a body', `Nothing was stored. The key ${JSON.stringify(key)} ${fault}.`)
  return { bytes, warnings: [] }
}

export function pactRoutes(services: Services): Hono<Env> {
  const { liveCatalog, settings } = services
  const { history, store } = versioned(services)
  return new Hono<Env>()
    .get('/pacts', async (c) => {
      const catalog = catalogOf(await liveCatalog.current())
      const readOnly = isReader(c.env, settings)
      const pacts = catalog.files.map((state) => describeFile(state, settings))
      return c.json({ pacts, branches: catalog.branches, readOnly } satisfies Pacts)
    })
    .post('/reload', async (c) => {
      services.environments.invalidate()
      liveCatalog.invalidate()
      const { catalog, failure } = await liveCatalog.current()
      const { files } = catalogOf({ catalog: failure ? undefined : catalog, failure })
      return c.json({ files: files.length, broken: files.filter(({ error }) => error).length })
    })
    .get('/pacts/:key{.+}', async (c) => {
      const key = keyOf(c)
      const version = c.req.query('version')
      const bytes = version === undefined ? (await store.get(key))?.bytes : await readVersion(history, key, version)
      if (!bytes) throw new Refusal(404, 'No such file', `The store holds no ${JSON.stringify(key)}.`)
      const type = /\.json$/i.test(key) ? 'application/json' : 'application/octet-stream'
      return new Response(bytes as BodyInit, { headers: { 'Content-Type': type } })
    })
    .put('/pacts/:key{.+}', async (c) => {
      const key = keyOf(c)
      const isBody = isBodyKey(key) || c.req.query('as') === 'body'
      const { bytes, warnings } = await (isBody ? readBody : readContract)(c.env, key, services)
      const change = await storeFile(store, key, bytes)
      liveCatalog.invalidate()
      const stored: StoredPact = { key, change, warnings }
      return c.json(stored, change === 'created' ? 201 : 200)
    })
    .delete('/pacts/:key{.+}', async (c) => {
      await store.delete(keyOf(c))
      liveCatalog.invalidate()
      return c.body(null, 204)
    })
}
