// The catch-all route. It stays synchronous unless there is something to wait for: Node's server is slower with a promise.

import { Refusal } from '../../api/refusal.ts'
import { sleep } from '../../base/async.ts'
import { type Eventually, orElse, whenReady } from '../../base/eventually.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { StateNeeded } from '../../scenarios/state-needed.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { failure, missed, type Outcome } from './answer.ts'
import { actualRequest, admit, type Call } from './call.ts'
import { currentAnswer } from './current-answer.ts'
import { createStateFilters } from './selection.ts'
import { readSelectors } from './selectors.ts'
import { send } from './send.ts'

const KEY_NEEDED = 'Present the access key as /__key/KEY at the start of the path, or in the X-Pact-Key header.'
const NO_WORKERS = 'A mocked script cannot be a service worker: it would see the admin token that the console sends.'

export function createMockRoute(services: Services): (incoming: Incoming) => Eventually<Response> {
  const { settings } = services
  const stateFilterOf = createStateFilters(settings)
  const outsideBasePath = { detail: `The path lies outside the base path ${settings.basePath}.`, closest: [] }
  let runs: typeof import('./in-run.ts') | undefined

  function outsideRun(call: Call): Eventually<Outcome> {
    return whenReady(call.incoming.body(), (body) =>
      whenReady(answerInScenarios(call, actualRequest(call, body)), (outcome) => {
        const delay = outcome.interaction?.delayMilliseconds
        return delay ? sleep(delay, call.incoming.delivery.closed).then(() => outcome) : outcome
      }),
    )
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

  // Loaded on first use, so that other traffic does not pay for it.
  async function inRun(id: string, call: Call): Promise<Outcome> {
    runs ??= await import('./in-run.ts')
    return runs.answerInRun(services, id, call, () => stateFilterOf(call.incoming))
  }

  function responseTo(incoming: Incoming): Eventually<Response> {
    // Until the selectors are taken out, the path may hold a key.
    let path = '/…'
    let outcome: Eventually<Outcome>
    try {
      const selectors = readSelectors(incoming)
      path = incoming.basePath === undefined ? selectors.path.replace(/\/__key\/[^/]*/g, '') : selectors.path
      const search = admit(incoming, selectors, settings.accessKey)
      if (incoming.header('service-worker') === 'script') throw new Refusal(403, 'No service workers', NO_WORKERS)
      if (incoming.basePath === undefined) outcome = missed(services, outsideBasePath)
      else if (search === undefined) throw new Refusal(401, 'Access key needed', KEY_NEEDED)
      else if (selectors.run !== undefined) outcome = inRun(selectors.run, { incoming, selectors, search })
      else outcome = outsideRun({ incoming, selectors, search, stateFilter: stateFilterOf(incoming) })
    } catch (error) {
      outcome = failure(services, error)
    }
    if (outcome instanceof Promise) outcome = outcome.catch((error: unknown) => failure(services, error))
    return whenReady(outcome, (ready) => send(services, incoming, path, ready))
  }

  return (incoming) => whenReady(runs?.catchUp(services), () => responseTo(incoming))
}
