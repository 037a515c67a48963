// Environments, and what is deployed and released there.
import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { invalid, Refusal } from '../../api/refusal.ts'
import { quoted } from '../../base/words.ts'
import { listApplications, readApplication } from '../../ledger/applications.ts'
import {
  endDeployment,
  findDeployment,
  liveIn,
  type RecordedDeployment,
  recordDeployment,
} from '../../ledger/deployments.ts'
import { createEnvironment, listEnvironments } from '../../ledger/environments.ts'
import type { Deployment, Environment } from '../../ledger/records.ts'
import { parseQuery } from '../../syntax/http/url.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import validate from './environment.schema.json?validator'
import { readFields } from './fields.ts'
import { brokerUrl, plainHal, readDocument } from './hal.ts'
import { nameIn, VERSION } from './paths.ts'

type Kind = Deployment['kind']

interface GivenEnvironment {
  readonly name: string
  readonly displayName?: string | null
  readonly production?: boolean | null
  readonly contacts?: readonly { readonly name?: unknown; readonly details?: unknown }[] | null
}

const LIVE_FIELD = { deployed: 'currentlyDeployed', released: 'currentlySupported' } as const
const LIVE_PATH = {
  deployed: 'deployed-versions/currently-deployed',
  released: 'released-versions/currently-supported',
}

function environmentDocument(base: string, environment: Environment): object {
  const { uuid, name, displayName = name } = environment
  const href = `${base}/environments/${uuid}`
  const _links = {
    self: { href, name },
    'pb:currently-deployed-deployed-versions': { href: `${href}/${LIVE_PATH.deployed}` },
    'pb:currently-deployed-versions': { href: `${href}/${LIVE_PATH.deployed}` },
    'pb:currently-supported-released-versions': { href: `${href}/${LIVE_PATH.released}` },
    'pb:environments': { href: `${base}/environments` },
  }
  return { ...environment, displayName, _links }
}

function deploymentDocument(base: string, { application, deployment }: RecordedDeployment): object {
  const { id, kind, number, environment, instance, createdAt, endedAt } = deployment
  return {
    uuid: id,
    [LIVE_FIELD[kind]]: !endedAt,
    applicationInstance: instance,
    target: instance,
    createdAt,
    [kind === 'deployed' ? 'undeployedAt' : 'supportEndedAt']: endedAt,
    _embedded: { pacticipant: { name: application }, version: { number }, environment: { name: environment } },
    _links: { self: { href: `${base}/${kind}-versions/${id}` } },
  }
}

export function environmentRoutes({ ledgerStore: ledger }: Services): Hono<Env> {
  async function environmentAt(c: Context<Env>): Promise<Environment> {
    const uuid = c.req.param('uuid') ?? ''
    const environment = (await listEnvironments(ledger)).find((one) => one.uuid === uuid)
    if (!environment) throw new Refusal(404, 'Unknown environment', `No environment has the UUID ${quoted(uuid)}.`)
    return environment
  }

  async function list({ env }: Context<Env>): Promise<Response> {
    const [base, wanted] = [brokerUrl(env), parseQuery(env.search).get('name')]
    const all = (await listEnvironments(ledger)).filter(({ name }) => !wanted || wanted.includes(name))
    const links = all.map(({ name, uuid }) => ({ name, href: `${base}/environments/${uuid}` }))
    return plainHal({
      _embedded: { environments: all.map((environment) => environmentDocument(base, environment)) },
      _links: { self: { href: `${base}/environments` }, 'pb:environments': links },
    })
  }

  async function create({ env }: Context<Env>): Promise<Response> {
    const { name, displayName, production, contacts } = await readDocument<GivenEnvironment>(env, validate)
    const environment = await createEnvironment(ledger, {
      name,
      displayName: displayName || undefined,
      production: production ?? false,
      contacts: contacts?.map((contact) => ({ name: contact.name, details: contact.details })),
    })
    return plainHal(environmentDocument(brokerUrl(env), environment), 201)
  }

  async function listLive(c: Context<Env>, kind: Kind): Promise<Response> {
    const environment = await environmentAt(c)
    const query = parseQuery(c.env.search)
    const [name, number] = [query.get('pacticipant')?.[0], query.get('version')?.[0]]
    const applications = name === undefined ? await listApplications(ledger) : [await readApplication(ledger, name)]
    const live = applications.flatMap((one) =>
      liveIn(one, environment.name)
        .filter((deployment) => deployment.kind === kind && (number === undefined || deployment.number === number))
        .map((deployment) => deploymentDocument(brokerUrl(c.env), { application: one?.name ?? '', deployment })),
    )
    return plainHal({
      _embedded: { [`${kind}Versions`]: live },
      _links: { self: { href: c.env.baseUrl + c.env.path } },
    })
  }

  async function record(c: Context<Env>, kind: Kind): Promise<Response> {
    const { applicationInstance, target } = await readFields(c.env)
    const recorded = await recordDeployment(ledger, {
      application: nameIn(c, 'pacticipant'),
      number: nameIn(c, 'version'),
      kind,
      environment: (await environmentAt(c)).name,
      instance: (kind === 'deployed' && (applicationInstance || target)) || undefined,
    })
    return plainHal(deploymentDocument(brokerUrl(c.env), recorded), 201)
  }

  async function showOrEnd(c: Context<Env>, kind: Kind): Promise<Response> {
    const found = await findDeployment(ledger, c.req.param('id') ?? '')
    if (found?.deployment.kind !== kind) throw new Refusal(404, 'Not found', `No ${kind} version has that UUID.`)
    if (c.env.method !== 'PATCH') return plainHal(deploymentDocument(brokerUrl(c.env), found))
    if ((await readFields(c.env))[LIVE_FIELD[kind]] !== false) {
      throw invalid(`Only "${LIVE_FIELD[kind]}": false can be set. To make the version live again, record it again.`)
    }
    return plainHal(deploymentDocument(brokerUrl(c.env), await endDeployment(ledger, found)))
  }

  const routes = new Hono<Env>()
    .get('/environments', list)
    .post('/environments', create)
    .get('/environments/:uuid', async (c) => plainHal(environmentDocument(brokerUrl(c.env), await environmentAt(c))))
  for (const kind of ['deployed', 'released'] as const) {
    routes
      .get(`/environments/:uuid/${LIVE_PATH[kind]}`, (c) => listLive(c, kind))
      .post(`${VERSION}/${kind}-versions/environment/:uuid`, (c) => record(c, kind))
      .on(['GET', 'PATCH'], `/${kind}-versions/:id`, (c) => showOrEnd(c, kind))
  }
  return routes
}
