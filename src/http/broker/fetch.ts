// The routes by which stub servers and verifiers read the pacts that the mock serves.

import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { Refusal, unknownName } from '../../api/refusal.ts'
import { quoted } from '../../base/words.ts'
import { scopeOf } from '../../broker/branches.ts'
import { pactsIn, servedPact } from '../../broker/served-pacts.ts'
import { Names } from '../../catalog/names.ts'
import type { ServedFile } from '../../catalog/served-file.ts'
import { branchOf } from '../../storage/branch.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { catalogOf } from '../catalog-access.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { brokerUrl, hal, segmentOf } from './hal.ts'
import { pactLink, pactUrl } from './links.ts'
import { pactResponse } from './results.ts'

const LATEST = ['/latest', '/branch/latest', '/branch/:branch/latest']

const isMain = ({ key }: ServedFile): boolean => branchOf(key) === undefined

function named(files: readonly ServedFile[], role: 'consumer' | 'provider', given: string): ServedFile[] {
  const names = new Names(files.map(({ outline }) => outline[role]))
  const name = names.find(given)
  if (name === undefined) throw unknownName(role, given, names.all, 404)
  return files.filter(({ outline }) => outline[role] === name)
}

async function fileResponse(base: string, file: ServedFile): Promise<Response> {
  const pact = servedPact(file)
  return pactResponse(base, pactUrl(base, file.key), await pact.content(), { consumerVersion: pact.note().number })
}

const fileLink = (base: string, { key, outline }: ServedFile): JsonObject => pactLink(pactUrl(base, key), outline)

function latestPacts(base: string, all: readonly ServedFile[]): Response {
  const files = all.filter(isMain)
  const links = files.map((file) => fileLink(base, file))
  // The Rust client's table needs each of these fields, even if null.
  const pacts = files.map((file) => ({
    createdAt: null,
    _embedded: {
      consumer: {
        name: file.outline.consumer,
        _embedded: { version: { number: servedPact(file).note().number ?? null } },
      },
      provider: { name: file.outline.provider },
    },
    _links: { self: [fileLink(base, file)] },
  }))
  // A provider may have pacts only on branches, and `pacthost pull` must know to ask for those.
  const providers = [...new Set(all.map(({ outline }) => outline.provider))].map((name) => ({
    href: `${base}/pacts/provider/${segmentOf(name)}/latest`,
    name,
  }))
  return hal({ pacts, _links: { self: { href: `${base}/pacts/latest` }, 'pb:pacts': links, pacts: links, providers } })
}

export function fetchRoutes({ liveCatalog, settings }: Services): Hono<Env> {
  const served = async (): Promise<ServedFile[]> => pactsIn(catalogOf(await liveCatalog.current()))
  const ofProvider = async (c: Context<Env>): Promise<ServedFile[]> =>
    named(await served(), 'provider', c.req.param('provider') ?? '')

  function onBranch(c: Context<Env>, files: readonly ServedFile[]): ServedFile[] {
    const branch = c.req.param('branch')
    const scope = branch === undefined ? undefined : scopeOf(branch, settings)
    return files.filter(({ key }) => branchOf(key) === scope)
  }

  async function providerPacts(c: Context<Env>): Promise<Response> {
    const links = onBranch(c, await ofProvider(c)).map((file) => fileLink(brokerUrl(c.env), file))
    return hal({ _links: { self: { href: c.env.baseUrl + c.env.path }, 'pb:pacts': links, pacts: links } })
  }

  async function onePact(c: Context<Env>): Promise<Response> {
    const consumer = c.req.param('consumer') ?? ''
    const files = onBranch(c, named(await ofProvider(c), 'consumer', consumer))
    const base = brokerUrl(c.env)
    const [file, second] = files
    if (!file)
      throw new Refusal(404, 'No such pact', `${quoted(consumer)} has no pact with that provider on that branch.`)
    if (!second) return fileResponse(base, file)
    const urls = files.slice(0, 10).map(({ key }) => pactUrl(base, key))
    throw new Refusal(
      400,
      'Several pacts',
      `${files.length} files are between these parties; fetch each: ${urls.join(' ')}`,
    )
  }

  return new Hono<Env>()
    .get('/pacts/latest', async ({ env }) => latestPacts(brokerUrl(env), await served()))
    .get('/pacts/files/:key{.+}', async ({ env }) => {
      const key = percentDecode(env.path.slice('/__broker/pacts/files/'.length))
      const file = (await served()).find((one) => one.key === key)
      if (!file) throw new Refusal(404, 'No such pact', `The mock serves no pact called ${quoted(key)}.`)
      return fileResponse(brokerUrl(env), file)
    })
    .on(
      'GET',
      LATEST.map((end) => `/pacts/provider/:provider${end}`),
      providerPacts,
    )
    .on(
      'GET',
      LATEST.map((end) => `/pacts/provider/:provider/consumer/:consumer${end}`),
      onePact,
    )
}
