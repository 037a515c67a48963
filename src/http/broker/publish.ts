// POST /contracts/publish: records the pacts, serves them, and tells the client what is now served.

import { Hono } from 'hono/tiny'
import { quoted } from '../../base/words.ts'
import { checkPublishing, type Publishing } from '../../broker/check-publishing.ts'
import { describeDisplaced } from '../../broker/rivals.ts'
import { servedIn } from '../../broker/served-pacts.ts'
import { forLedger, type Publication, rehearse, storePublications } from '../../broker/store-publications.ts'
import { liveIn } from '../../ledger/deployments.ts'
import { type GivenPacts, type Published, recordPacts } from '../../ledger/publishing.ts'
import { encodeText } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { versioned } from '../history-access.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { announce } from './events.ts'
import { brokerUrl, hal, readDocument } from './hal.ts'
import { freshCatalog, isLedgerClosed } from './ledger-access.ts'
import { applicationUrl, pactLink, pactUrl, versionUrl } from './links.ts'
import validate from './publish.schema.json?validator'

type Notice = { readonly type: 'success' | 'info' | 'warning'; readonly text: string }

const warning = (text: string): Notice => ({ type: 'warning', text })

/** A Pact Broker refuses to change a version's pact, so a pipeline that does it is usually at fault. */
function changeWarnings({ number, pacts }: GivenPacts, published: Published): string[] {
  const isLive = liveIn(published.application).some((one) => one.number === number)
  return published.pacts.flatMap(({ provider, isReplacement }) => {
    if (!isReplacement) return []
    if (isLive) {
      return `Version ${quoted(number)} is deployed or released, and its pact with ${quoted(provider)} has now changed. The provider must pass both pacts, until the version is recorded there again. Give each build a version of its own.`
    }
    if (pacts.some((pact) => pact.provider === provider && pact.over)) return []
    return `Version ${quoted(number)} had another pact with ${quoted(provider)}, which can-i-deploy no longer checks. Give each build a version of its own, or use --merge to add to its pact.`
  })
}

/** A ledger that refuses does not stop the pacts from being served. One that is failing for now does. */
async function record(services: Services, given: GivenPacts): Promise<{ published?: Published; warnings: string[] }> {
  try {
    const published = await recordPacts(services.ledgerStore, given)
    return { published, warnings: changeWarnings(given, published) }
  } catch (error) {
    if (!isLedgerClosed(error)) throw error
    return { warnings: [error.message] }
  }
}

async function publish(services: Services, incoming: Incoming): Promise<Response> {
  const { settings, log, liveCatalog } = services
  const request = await readDocument<Publishing>(incoming, validate)
  const { branch: scope, publications } = await checkPublishing(request, settings)
  const current = await freshCatalog(services)
  rehearse(current, publications)

  const branch = request.branch?.trim() || undefined
  const tags = (request.tags ?? []).map((tag) => tag.trim()).filter(Boolean)
  const { published, warnings } = await record(services, {
    application: request.pacticipantName,
    number: request.pacticipantVersionNumber,
    ...{ branch, tags, scope },
    buildUrl: request.buildUrl || undefined,
    mainBranches: settings.mainBranch,
    pacts: publications.map(forLedger),
    served: servedIn(current, settings).pacts.filter(({ consumer }) => consumer === request.pacticipantName),
  })
  const mark = published?.application.mark
  const displaced = await storePublications(versioned(services).store, current, publications, mark).finally(
    liveCatalog.invalidate,
  )
  const undelivered = published ? await announce(services, incoming, { kind: 'published', branch, ...published }) : []

  const servedAt = incoming.baseUrl + (scope === undefined ? '' : `/__branch/${encodeText(scope)}`)
  const notices = publications.flatMap(({ key, consumer, provider, consumerVersion, warnings }): Notice[] => {
    const text = `Published the pact between ${quoted(consumer)} (version ${quoted(consumerVersion)}) and ${quoted(provider)} as ${key}`
    log.info?.(text, { file: key })
    return [{ type: 'success', text: `${text}. It is served at ${servedAt}` }, ...warnings.map(warning)]
  })
  for (const one of displaced) {
    const text = describeDisplaced(one)
    log.warn?.(text, { file: one.from })
    notices.push(warning(text))
  }
  for (const text of warnings.map(services.mask.text)) {
    log.warn?.(text)
    notices.push(warning(text))
  }
  notices.push(...undelivered.map(warning))
  if (tags.length && !branch)
    notices.push({ type: 'info', text: 'No branch was given, so a tag chose where it is served.' })
  return hal({ notices, logs: [], ...receipt(brokerUrl(incoming), request, tags, publications) })
}

/** The Rust client wants each of these fields. */
function receipt(
  base: string,
  request: Publishing,
  tags: readonly string[],
  publications: readonly Publication[],
): JsonObject {
  const { pacticipantName: name, pacticipantVersionNumber: number } = request
  const pacticipant = { href: applicationUrl(base, name), title: 'Pacticipant', name }
  const version = { href: versionUrl(base, name, number), title: 'Version', name: number }
  return {
    _embedded: { pacticipant: { name, _links: { self: pacticipant } }, version: { number, _links: { self: version } } },
    _links: {
      'pb:pacticipant': pacticipant,
      'pb:pacticipant-version': version,
      'pb:pacticipant-version-tags': tags.map((tag) => ({
        href: `${version.href}/tags/${encodeText(tag)}`,
        title: 'Tag',
        name: tag,
      })),
      'pb:contracts': publications.map((publication) => pactLink(pactUrl(base, publication.key), publication)),
    },
  }
}

export const publishRoutes = (services: Services): Hono<Env> =>
  new Hono<Env>().post('/contracts/publish', ({ env }) => publish(services, env))
