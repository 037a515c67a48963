import { type Eventually, whenReady } from '../../base/eventually.ts'
import { whenOpen } from '../../catalog/opening.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { catalogOf } from '../catalog-access.ts'
import type { Services } from '../services.ts'
import { type AnswerSettings, answer, type Outcome, withHeader } from './answer.ts'
import type { Call } from './call.ts'

/** Answers from the pacts as the store has them, or else says how many seconds old they are. May throw or reject. */
export function currentAnswer(
  services: Services,
  call: Call,
  request: ActualRequest,
  answerSettings: AnswerSettings,
): Eventually<Outcome> {
  const branch = call.selectors.branch ?? answerSettings.branch
  const waiting = { isPatient: answerSettings.strict, waitUntil: call.incoming.delivery.waitUntil }
  const isSameCheck = branch === call.selectors.branch && answerSettings.strict === services.settings.strict
  const checked = isSameCheck ? call.catalogState : undefined
  const environment = call.selectors.environment ?? answerSettings.environment
  const current =
    environment === undefined
      ? (checked ?? services.liveCatalog.part(branch, waiting))
      : services.environments.part(environment, branch, waiting)
  return whenReady(current, (state) => {
    const catalog = catalogOf(state)
    const outcome = whenOpen(catalog.view(branch), request, () =>
      answer(services, catalog, call, request, answerSettings),
    )
    if (state.staleSince === undefined) return outcome
    const seconds = Math.ceil((Date.now() - state.staleSince) / 1000)
    return whenReady(outcome, (ready) => withHeader(ready, 'X-Pact-Stale', String(seconds)))
  })
}
