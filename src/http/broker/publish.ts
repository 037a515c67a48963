// POST /contracts/publish: tells the client what is now served.

import { Hono } from 'hono/tiny'
import { quoted } from '../../base/words.ts'
import { checkPublishing, type Publishing } from '../../broker/check-publishing.ts'
import { describeDisplaced } from '../../broker/rivals.ts'
import { type Publication, storePublications } from '../../broker/store-publications.ts'
import { encodeText } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { catalogOf } from '../catalog-access.ts'
import { versioned } from '../history-access.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { brokerUrl, hal, readDocument, segmentOf } from './hal.ts'
import { pactLink } from './links.ts'
import validate from './publish.schema.json?validator'

type Notice = { readonly type: 'success' | 'info' | 'warning'; readonly text: string }

async function publish(services: Services, incoming: Incoming): Promise<Response> {
  const { settings, log, liveCatalog } = services
  const { store } = versioned(services)
  const request = await readDocument<Publishing>(incoming, validate)
  const { branch, publications } = await checkPublishing(request, settings)
  liveCatalog.invalidate()
  const { catalog, failure } = await liveCatalog.current()
  const current = catalogOf({ catalog: failure ? undefined : catalog, failure })
  const displaced = await storePublications(store, current, publications).finally(liveCatalog.invalidate)

  const servedAt = incoming.baseUrl + (branch === undefined ? '' : `/__branch/${encodeText(branch)}`)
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
  if (request.tags?.length) {
    const effect = request.branch?.trim() ? '' : ' No branch was given, so a tag stood for it.'
    notices.push({ type: 'info', text: `pacthost keeps no tags.${effect}` })
  }
  return hal({ notices, logs: [], ...receipt(brokerUrl(incoming), request, publications) })
}

const warning = (text: string): Notice => ({ type: 'warning', text })

/** The Rust client wants each of these fields. */
function receipt(base: string, request: Publishing, publications: readonly Publication[]): JsonObject {
  const { pacticipantName: name, pacticipantVersionNumber: number } = request
  const pacticipant = { href: `${base}/pacticipants/${segmentOf(name)}`, title: 'Pacticipant', name }
  const version = { href: `${pacticipant.href}/versions/${segmentOf(number)}`, title: 'Version', name: number }
  return {
    _embedded: { pacticipant: { name, _links: { self: pacticipant } }, version: { number, _links: { self: version } } },
    _links: {
      'pb:pacticipant': pacticipant,
      'pb:pacticipant-version': version,
      'pb:pacticipant-version-tags': [],
      'pb:contracts': publications.map((publication) => pactLink(base, publication.key, publication)),
    },
  }
}

export const publishRoutes = (services: Services): Hono<Env> =>
  new Hono<Env>().post('/contracts/publish', ({ env }) => publish(services, env))
