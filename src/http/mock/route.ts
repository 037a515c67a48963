// The catch-all route. It stays synchronous unless there is something to wait for.

import { Refusal } from '../../api/refusal.ts'
import { sleep } from '../../base/async.ts'
import type { CatalogState } from '../../catalog/loading/live-catalog.ts'
import { catalogOf } from '../catalog-access.ts'
import type { Incoming } from '../incoming.ts'
import { problemReply } from '../problem.ts'
import type { Services } from '../services.ts'
import { answer, failure, type Outcome } from './answer.ts'
import { actualRequest, admit, type Call } from './call.ts'
import { createStateFilters } from './selection.ts'
import { readSelectors } from './selectors.ts'
import { send } from './send.ts'

const KEY_NEEDED = 'Present the access key as /__key/KEY at the start of the path, or in the X-Pact-Key header.'
const NO_WORKERS = 'A mocked script cannot be a service worker: it would see the admin token that the console sends.'

export function createMockRoute(services: Services): (incoming: Incoming) => Response | Promise<Response> {
  const { settings, liveCatalog } = services
  const stateFilterOf = createStateFilters(settings)
  let runs: typeof import('./in-run.ts') | undefined

  function answerNow(call: Call, state: CatalogState, body: Uint8Array): Outcome | Promise<Outcome> {
    const outcome = answer(services, catalogOf(state), call, actualRequest(call, body), settings)
    const delay = outcome.interaction?.delayMilliseconds
    return delay ? sleep(delay).then(() => outcome) : outcome
  }

  function outcomeOf(call: Call): Outcome | Promise<Outcome> {
    const body = call.incoming.body()
    return body instanceof Promise ? body.then((bytes) => withBody(call, bytes)) : withBody(call, body)
  }

  function withBody(call: Call, body: Uint8Array): Outcome | Promise<Outcome> {
    const state = liveCatalog.current()
    return state instanceof Promise ? state.then((ready) => answerNow(call, ready, body)) : answerNow(call, state, body)
  }

  // Loaded on first use, so that other traffic does not pay for it.
  async function inRun(id: string, call: Call): Promise<Outcome> {
    runs ??= await import('./in-run.ts')
    return runs.answerInRun(services, id, call, () => stateFilterOf(call.incoming))
  }

  function responseTo(incoming: Incoming): Response | Promise<Response> {
    // Until the selectors are taken out, the path may hold a key.
    let path = '/…'
    let outcome: Outcome | Promise<Outcome>
    try {
      const selectors = readSelectors(incoming)
      path = incoming.basePath === undefined ? selectors.path.replace(/\/__key\/[^/]*/g, '') : selectors.path
      const search = admit(incoming, selectors, settings.accessKey)
      if (incoming.header('service-worker') === 'script') throw new Refusal(403, 'No service workers', NO_WORKERS)
      if (incoming.basePath === undefined) outcome = outsideBasePath(services)
      else if (search === undefined) throw new Refusal(401, 'Access key needed', KEY_NEEDED)
      else if (selectors.run !== undefined) outcome = inRun(selectors.run, { incoming, selectors, search })
      else outcome = outcomeOf({ incoming, selectors, search, stateFilter: stateFilterOf(incoming) })
    } catch (error) {
      outcome = failure(services, error)
    }
    if (!(outcome instanceof Promise)) return send(services, incoming, path, outcome)
    return outcome.then(
      (ready) => send(services, incoming, path, ready),
      (error: unknown) => send(services, incoming, path, failure(services, error)),
    )
  }

  return (incoming) => runs?.catchUp(services)?.then(() => responseTo(incoming)) ?? responseTo(incoming)
}

function outsideBasePath({ settings: { missStatus, basePath } }: Services): Outcome {
  const detail = `The path lies outside the base path ${basePath}.`
  return { result: 'miss', detail, reply: problemReply(missStatus, 'No interaction matches', detail, { closest: [] }) }
}
