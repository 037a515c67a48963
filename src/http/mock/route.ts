// The catch-all route. It stays synchronous unless there is something to wait for: Node's server is slower with a promise.

import { Refusal } from '../../api/refusal.ts'
import { sleep } from '../../base/async.ts'
import { NO_BYTES } from '../../base/bytes.ts'
import { type Eventually, orElse, whenReady } from '../../base/eventually.ts'
import type { CatalogState } from '../../catalog/loading/live-catalog.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import type { DefaultRun } from '../../runs/default-run.ts'
import { StateNeeded } from '../../scenarios/state-needed.ts'
import type { Sighting } from '../../traffic/recorder.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { failure, missed, type Outcome } from './answer.ts'
import { actualRequest, admit, type Call } from './call.ts'
import { isPreflight } from './cors.ts'
import { currentAnswer } from './current-answer.ts'
import { createStateFilters } from './selection.ts'
import { readSelectors } from './selectors.ts'
import { send } from './send.ts'
import { briefSighting, FullSighting } from './sighting.ts'

const KEY_NEEDED = 'Present the access key as /__key/KEY at the start of the path, or in the X-Pact-Key header.'
const NO_WORKERS = 'A mocked script cannot be a service worker: it would see the admin token that the console sends.'

export function createMockRoute(services: Services): (incoming: Incoming) => Eventually<Response> {
  const { settings, liveCatalog, liveDefault, recorder, mask } = services
  const stateFilterOf = createStateFilters(settings)
  const outsideBasePath = { detail: `The path lies outside the base path ${settings.basePath}.`, closest: [] }
  let runs: typeof import('./in-run.ts') | undefined

  /** Gives the outcome back once recent traffic has it. A preflight that no contract describes is not traffic. */
  function recorded(incoming: Incoming, outcome: Outcome, sighting: Sighting): Eventually<Outcome> {
    if (outcome.result !== 'hit' && !settings.noCors && isPreflight(incoming)) return outcome
    return recorder?.record(sighting, incoming.delivery)?.then(() => outcome) ?? outcome
  }

  function outsideRun(call: Call): Eventually<Outcome> {
    let body = NO_BYTES
    const answerCall = (): Eventually<Outcome> =>
      whenReady(call.incoming.body(), (bytes) => {
        body = bytes
        const stateFilter = stateFilterOf(call.incoming)
        return answerInScenarios(stateFilter ? { ...call, stateFilter } : call, actualRequest(call, body))
      })
    const answered = orElse(answerCall, (error) => failure(services, error))
    return whenReady(answered, (outcome) => {
      const kept = recorded(call.incoming, outcome, new FullSighting(mask, call, body, outcome))
      const delay = outcome.interaction?.delayMilliseconds
      return delay ? sleep(delay, call.incoming.delivery.closed).then(() => kept) : kept
    })
  }

  /** Most requests touch no scenario, so the first attempt is made without reading any. */
  function answerInScenarios(call: Call, request: ActualRequest): Eventually<Outcome> {
    const answerTo = (asked: Call): Eventually<Outcome> => currentAnswer(services, asked, request, settings)
    return orElse(
      () => answerTo(call),
      async (error) => {
        if (!(error instanceof StateNeeded)) throw error
        return (await import('./in-scenarios.ts')).inSharedScenarios(services, call, answerTo)
      },
    )
  }

  const checkStore = ({ incoming, selectors }: Call): Eventually<CatalogState> =>
    liveCatalog.part(selectors.branch, { isPatient: settings.strict, waitUntil: incoming.delivery.waitUntil })

  // Loaded on first use, so that other traffic does not pay for it.
  async function inRun(id: string, asked: Call): Promise<Outcome> {
    // Documents name credentials, which must be masked even in a request that another catalog, or none, answers.
    const call = liveCatalog.hasLoaded() ? asked : { ...asked, catalogState: await checkStore(asked) }
    runs ??= await import('./in-run.ts')
    return runs
      .answerInRun(services, id, call, () => stateFilterOf(call.incoming))
      .catch((error: unknown) => {
        // There is no such run, and so no journal to explain it in.
        const outcome = failure(services, error)
        return recorded(call.incoming, outcome, new FullSighting(mask, call, NO_BYTES, outcome))
      })
  }

  async function inDefaultRun(chosen: DefaultRun, call: Call): Promise<Outcome> {
    runs ??= await import('./in-run.ts')
    const outcome = await runs.answerInDefaultRun(services, chosen, call, () => stateFilterOf(call.incoming))
    return outcome ?? outsideRun(call)
  }

  function namingNoRun(asked: Call): Eventually<Outcome> {
    const { incoming, selectors, search } = asked
    // The two checks of the store run side by side.
    liveDefault.check(incoming.delivery.waitUntil)
    return whenReady(checkStore(asked), (catalogState) => {
      const call = { incoming, selectors, search, catalogState }
      return whenReady(liveDefault.current(), (chosen) => (chosen ? inDefaultRun(chosen, call) : outsideRun(call)))
    })
  }

  function responseTo(incoming: Incoming): Eventually<Response> {
    // Until the selectors are taken out, the path may hold a key.
    let path = '/…'
    // A caller that has not shown the key causes no write of its own.
    let isLetIn = settings.accessKey === undefined
    const turnedAway = (outcome: Outcome): Eventually<Outcome> =>
      recorded(incoming, outcome, briefSighting(mask, incoming.method, path, outcome, isLetIn))

    function outcomeOf(): Eventually<Outcome> {
      const selectors = readSelectors(incoming)
      path = incoming.basePath === undefined ? selectors.path.replace(/\/__key\/[^/]*/g, '') : selectors.path
      const search = admit(incoming, selectors, settings.accessKey)
      isLetIn = search !== undefined
      if (incoming.header('service-worker') === 'script') throw new Refusal(403, 'No service workers', NO_WORKERS)
      if (incoming.basePath === undefined) return turnedAway(missed(services, outsideBasePath))
      if (search === undefined) throw new Refusal(401, 'Access key needed', KEY_NEEDED)
      const call = { incoming, selectors, search }
      return selectors.run === undefined ? namingNoRun(call) : inRun(selectors.run, call)
    }

    const outcome = orElse(outcomeOf, (error) => turnedAway(failure(services, error)))
    return whenReady(outcome, (ready) => send(services, incoming, path, ready))
  }

  return (incoming) => whenReady(runs?.catchUp(services), () => responseTo(incoming))
}
