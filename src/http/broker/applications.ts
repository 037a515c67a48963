// Pacticipants with their versions, branches and tags.
import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { invalid, Refusal } from '../../api/refusal.ts'
import { quoted } from '../../base/words.ts'
import { listApplications, readApplication, requireApplication, updateApplication } from '../../ledger/applications.ts'
import { recordDeployment } from '../../ledger/deployments.ts'
import { listEnvironments } from '../../ledger/environments.ts'
import { deleteBranch } from '../../ledger/heads.ts'
import type { Application, Environment, Version } from '../../ledger/records.ts'
import { type Choice, describeChoice, select } from '../../ledger/verdict/selection.ts'
import { type GivenVersion, readVersion, recordVersion, requireVersion } from '../../ledger/versions.ts'
import { encodeText } from '../../syntax/http/url.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { type Fields, readFields } from './fields.ts'
import { brokerUrl, plainHal } from './hal.ts'
import { isLedgerClosed, servedNow } from './ledger-access.ts'
import { applicationUrl, contentUrl, pactLink, versionUrl } from './links.ts'
import { APPLICATION, BRANCH, BRANCH_VERSION, nameIn, VERSION } from './paths.ts'

function applicationDocument(base: string, application: Partial<Application> & { name: string }): object {
  const { name, displayName = name, repositoryUrl, mainBranch, createdAt } = application
  const href = applicationUrl(base, name)
  const _links = {
    self: { href },
    'pb:version': { href: `${href}/versions/{version}`, templated: true },
    'pb:version-tag': { href: `${href}/versions/{version}/tags/{tag}`, templated: true },
    'pb:branch-version': { href: `${href}/branches/{branch}/versions/{version}`, templated: true },
  }
  return { name, displayName, repositoryUrl, mainBranch, createdAt, _links }
}

function versionDocument(
  base: string,
  consumer: string,
  version: Version,
  environments: readonly Environment[],
): object {
  const { number, buildUrl, createdAt, branches, tags, pacts } = version
  const href = versionUrl(base, consumer, number)
  const recording = (kind: string): object[] =>
    environments.map(({ name, uuid }) => ({ name, href: `${href}/${kind}-versions/environment/${uuid}` }))
  return {
    number,
    buildUrl,
    createdAt,
    _embedded: { branchVersions: branches.map(({ name }) => ({ name })), tags: tags.map((name) => ({ name })) },
    _links: {
      self: { href, name: number },
      'pb:pacticipant': { href: applicationUrl(base, consumer), name: consumer },
      'pb:tag': { href: `${href}/tags/{tag}`, templated: true },
      'pb:pact-versions': pacts.map((pact) =>
        pactLink(contentUrl(base, { ...pact, consumer }, { consumerVersion: number }), { ...pact, consumer }),
      ),
      'pb:record-deployment': recording('deployed'),
      'pb:record-release': recording('released'),
    },
  }
}

function changesIn({ displayName, repositoryUrl, mainBranch }: Fields): Partial<Application> {
  return {
    ...(displayName && { displayName }),
    ...(repositoryUrl && { repositoryUrl }),
    ...(mainBranch && { mainBranch, isMainBranchChosen: true }),
  }
}

export function applicationRoutes(services: Services): Hono<Env> {
  const { ledgerStore: ledger, settings } = services

  /** A verifier asks for the provider before it has recorded anything, and after a 404 posts no result at all. */
  async function showApplication(c: Context<Env>): Promise<Response> {
    const name = nameIn(c, 'pacticipant')
    const known = await readApplication(ledger, name).catch((error: unknown) => {
      if (!isLedgerClosed(error)) throw error
    })
    const isServed = async (): Promise<boolean> =>
      (await servedNow(services)).pacts.some(({ consumer, provider }) => name === consumer || name === provider)
    const application = known ?? ((await isServed()) ? { name } : await requireApplication(ledger, name))
    return plainHal(applicationDocument(brokerUrl(c.env), application))
  }

  async function changeApplication(c: Context<Env>): Promise<Response> {
    const fields = await readFields(c.env)
    const name = c.req.param('pacticipant') === undefined ? fields.name : nameIn(c, 'pacticipant')
    if (!name) throw invalid('A pacticipant needs a name.')
    if (fields.name && fields.name !== name) throw invalid('A pacticipant cannot be renamed.')
    const status = (await readApplication(ledger, name)) ? 200 : 201
    const application = await updateApplication(ledger, name, () => changesIn(fields))
    return plainHal(applicationDocument(brokerUrl(c.env), application), status)
  }

  async function versionReply(c: Context<Env>, version: Version, status = 200): Promise<Response> {
    const environments = await listEnvironments(ledger)
    return plainHal(versionDocument(brokerUrl(c.env), nameIn(c, 'pacticipant'), version, environments), status)
  }

  async function showNewest(c: Context<Env>, choice: Choice): Promise<Response> {
    const name = nameIn(c, 'pacticipant')
    const [version] = (await select(ledger, name, await requireApplication(ledger, name), choice)).versions
    if (!version) throw new Refusal(404, 'Unknown version', `No version of ${quoted(name)} ${describeChoice(choice)}.`)
    return versionReply(c, version)
  }

  async function record(c: Context<Env>, rest: Partial<GivenVersion>): Promise<Version> {
    const given = { application: nameIn(c, 'pacticipant'), number: nameIn(c, 'version'), ...rest }
    return (await recordVersion(ledger, { ...given, mainBranches: settings.mainBranch })).version
  }

  /** As in a Pact Broker, a tag that is named like an environment also records a deployment. */
  async function tag(c: Context<Env>): Promise<Response> {
    const [application, name] = [nameIn(c, 'pacticipant'), nameIn(c, 'tag')]
    const isNew = !(await readVersion(ledger, application, nameIn(c, 'version')))?.tags.includes(name)
    const { number } = await record(c, { tags: [name] })
    if ((await listEnvironments(ledger)).some((environment) => environment.name === name)) {
      await recordDeployment(ledger, { application, number, kind: 'deployed', environment: name })
    }
    const href = `${versionUrl(brokerUrl(c.env), application, number)}/tags/${encodeText(name)}`
    return plainHal({ name, _links: { self: { href } } }, isNew ? 201 : 200)
  }

  return new Hono<Env>()
    .get('/pacticipants', async ({ env }) => {
      const pacticipants = (await listApplications(ledger)).map((one) => applicationDocument(brokerUrl(env), one))
      // The Rust client reads the older list, outside `_embedded`.
      return plainHal({ pacticipants, _embedded: { pacticipants }, _links: { self: { href: env.baseUrl + env.path } } })
    })
    .post('/pacticipants', changeApplication)
    .get(APPLICATION, showApplication)
    .on(['PATCH', 'PUT'], APPLICATION, changeApplication)
    .get(`${APPLICATION}/latest-version`, (c) => showNewest(c, { by: 'newest' }))
    .get(`${APPLICATION}/latest-version/:tag{.+}`, (c) => showNewest(c, { by: 'tag', name: nameIn(c, 'tag') }))
    .get(`${BRANCH}/latest-version`, (c) => showNewest(c, { by: 'branch', name: nameIn(c, 'branch') }))
    .get(VERSION, async (c) =>
      versionReply(c, await requireVersion(ledger, nameIn(c, 'pacticipant'), nameIn(c, 'version'))),
    )
    .on(['PUT', 'PATCH'], VERSION, async (c) => {
      const { branch, buildUrl } = await readFields(c.env)
      return versionReply(c, await record(c, { branch: branch?.trim(), buildUrl: buildUrl || undefined }))
    })
    .put(BRANCH_VERSION, async (c) => versionReply(c, await record(c, { branch: nameIn(c, 'branch').trim() })))
    .put(`${VERSION}/tags/:tag{.+}`, tag)
    .delete(BRANCH, async (c) => {
      const [application, branch] = [nameIn(c, 'pacticipant'), nameIn(c, 'branch')]
      if (await deleteBranch(ledger, application, branch)) return new Response(null, { status: 204 })
      throw new Refusal(404, 'Unknown branch', `${quoted(application)} has no branch called ${quoted(branch)}.`)
    })
}
