// A request in a run: steered by the run's settings, and journalled before it is answered.

import { Refusal } from '../../api/refusal.ts'
import { sleep } from '../../base/async.ts'
import { NO_BYTES } from '../../base/bytes.ts'
import { LIMITS } from '../../base/limits.ts'
import type { Selection } from '../../catalog/choosing/selection.ts'
import { type DefaultRun, runOfDefault } from '../../runs/default-run.ts'
import { faultFor, type InjectedFault } from '../../runs/faults.ts'
import { holdsLosses, storeLosses } from '../../runs/losses.ts'
import { knownRun } from '../../runs/records.ts'
import type { Run } from '../../runs/run.ts'
import { stamp } from '../../runs/stamp.ts'
import { paramsFor, stateNames } from '../../runs/states.ts'
import { StoredStates } from '../../scenarios/stored-states.ts'
import { Turn } from '../../scenarios/turn.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { problemReply } from '../problem.ts'
import type { Services } from '../services.ts'
import { type AnswerSettings, failure, type Outcome, withHeader } from './answer.ts'
import { actualRequest, type Call } from './call.ts'
import { isPreflight } from './cors.ts'
import { currentAnswer } from './current-answer.ts'
import { type AnsweredCall, journalled, withoutRun } from './journalling.ts'

/** Stores what earlier requests could not. Undefined when there is nothing to wait for. */
export const catchUp = ({ runStore }: Services): Promise<void> | undefined =>
  holdsLosses(runStore) ? storeLosses(runStore) : undefined

/** It is worked out in the run, so that its refusal is journalled like any other. */
type LateStateFilter = () => Selection['stateFilter']

/** Throws a `Refusal` when there is no such run. */
export function answerInRun(
  services: Services,
  id: string,
  call: Call,
  stateFilter: LateStateFilter,
): Promise<Outcome> {
  return answerIn(services, id, () => knownRun(services.runStore, id, 400), call, stateFilter)
}

/** Undefined when the run has ended, and the request is still to be answered. */
export async function answerInDefaultRun(
  services: Services,
  chosen: DefaultRun,
  call: Call,
  stateFilter: LateStateFilter,
): Promise<Outcome | undefined> {
  const ended = new Refusal(400, 'Unknown run', 'The default run has ended.')
  const find = async (): Promise<Run> => (await runOfDefault(services.runStore, chosen)) ?? Promise.reject(ended)
  try {
    return withHeader(await answerIn(services, chosen.id, find, call, stateFilter), 'X-Pact-Run', chosen.id)
  } catch (error) {
    if (error !== ended) throw error
    services.liveDefault.end(chosen)
    return undefined
  }
}

async function answerIn(
  services: Services,
  id: string,
  find: () => Promise<Run>,
  call: Call,
  stateFilter: LateStateFilter,
): Promise<Outcome> {
  const arrival = stamp()
  // A preflight that no contract describes is the browser's doing, and is neither a miss nor a loss.
  const preflight = !services.settings.noCors && isPreflight(call.incoming)
  let run: Run
  try {
    run = await find()
  } catch (error) {
    if (error instanceof Refusal || preflight) throw error
    return withoutRun(services, id, { call, arrival }, error)
  }
  const answerSettings = answerSettingsOf(services, run)
  const answered = { call, arrival, ...(await handle(services, run, answerSettings, call, stateFilter)) }
  if (preflight && answered.outcome.result !== 'hit') return answered.outcome
  const outcome = await journalled(services, run, answered, answerSettings.strict && !preflight)

  // The wait comes last: a caller that gives up is in the journal already.
  const { fault } = answered
  const served = fault?.status === undefined ? outcome.interaction : undefined
  const delay = (fault?.delayMilliseconds ?? 0) + (served?.delayMilliseconds ?? 0)
  if (delay) await sleep(Math.min(delay, LIMITS.delayMilliseconds), call.incoming.delivery.closed)
  return outcome
}

async function handle(
  services: Services,
  run: Run,
  answerSettings: AnswerSettings,
  call: Call,
  stateFilter: LateStateFilter,
): Promise<Omit<AnsweredCall, 'call' | 'arrival'>> {
  let body = NO_BYTES
  try {
    body = await call.incoming.body()
    const request = actualRequest(call, body)
    const filtered = { ...call, stateFilter: stateFilter() }
    const turn = new Turn(new StoredStates(services.runStore.data, run), (scenarioState) =>
      currentAnswer(services, { ...filtered, scenarioState }, request, answerSettings),
    )
    let outcome = await turn.answer()
    if (isPreflight(call.incoming)) return { outcome, body }
    const fault = await faultFor(services.runStore, run, request, outcome.interaction)
    if (fault?.status === undefined) outcome = await turn.advance(outcome)
    return { outcome: fault ? withFault(outcome, fault) : outcome, body, fault }
  } catch (error) {
    return { outcome: failure(services, error), body }
  }
}

/** The run's settings over the server's. */
function answerSettingsOf(services: Services, { settings }: Run): AnswerSettings {
  const { lenient, strict, echo } = services.settings
  const states = stateNames(settings)
  return { lenient, strict, echo, ...settings, states, paramsFor: (one): JsonObject => paramsFor(settings, one) }
}

/** The result stays that of matching, so a fault cannot hide a miss. */
function withFault(outcome: Outcome, { status, retryAfterSeconds, delayMilliseconds }: InjectedFault): Outcome {
  let { reply } = outcome
  if (status !== undefined) {
    const problem = problemReply(status, 'Injected fault', 'A fault of the test run gave this response.')
    const headers = problem.headers.filter(([name]) => name !== 'Retry-After')
    if (retryAfterSeconds !== undefined) headers.push(['Retry-After', String(retryAfterSeconds)])
    reply = { ...problem, headers }
  }
  const effects = [status && `status=${status}`, delayMilliseconds !== undefined && `delay=${delayMilliseconds}`]
  return withHeader({ ...outcome, reply }, 'X-Pact-Fault', effects.filter(Boolean).join(', '))
}
