// A request in a run: steered by the run's settings, and journalled before it is answered.
import { sleep } from '../../async.ts'
import type { Selection } from '../../catalog/selection.ts'
import { NO_BYTES } from '../../contract/bytes.ts'
import type { JsonObject } from '../../contract/json.ts'
import { LIMITS } from '../../contract/limits.ts'
import { messageOf } from '../../log.ts'
import { type Injection, injectionFor } from '../../runs/faults.ts'
import { writeEntry } from '../../runs/journal.ts'
import type { Run } from '../../runs/run.ts'
import { stamp, timeOf } from '../../runs/stamp.ts'
import { fireTransitions, paramsFor, stateNames } from '../../runs/states.ts'
import { catalogOf } from '../catalog-access.ts'
import { describe } from '../describe.ts'
import { problemReply, Refusal } from '../problem.ts'
import type { Services } from '../services.ts'
import { answer, failure, type Outcome, type Steering, withHeader } from './answer.ts'
import { archiveOf, knownRun } from './archive.ts'
import { actualRequest, type Call } from './call.ts'
import { isPreflight } from './cors.ts'
import { recordedRequest } from './recorded-request.ts'

interface Handled {
  readonly outcome: Outcome
  readonly body: Uint8Array
  readonly fault?: Injection | undefined
}

/** `stateFilter` is worked out here, so that its refusal is journalled like any other. */
export async function answerInRun(
  services: Services,
  id: string,
  call: Call,
  stateFilter: () => Selection['stateFilter'],
): Promise<Outcome> {
  const arrival = stamp()
  let run: Run
  try {
    run = await knownRun(services, id, 400)
  } catch (error) {
    if (error instanceof Refusal) throw error
    return marked(failure(services, error), 'X-Pact-Journal', 'failed')
  }
  const handled = await handle(services, run, call, stateFilter)
  let { outcome } = handled
  // A preflight that no contract describes is the browser's doing, and is no miss.
  if (outcome.result !== 'hit' && !services.settings.noCors && isPreflight(call.incoming)) return outcome

  const attempt = async (what: 'Transition' | 'Journal', write: () => Promise<unknown>): Promise<boolean> => {
    try {
      await write()
      return true
    } catch (error) {
      services.log.error?.(`A ${what.toLowerCase()} write of the run ${id} failed: ${messageOf(error)}`, { run: id })
      outcome = marked(outcome, `X-Pact-${what}`, 'failed')
      return false
    }
  }
  const archive = archiveOf(services)
  const { interaction, result } = outcome
  const served = handled.fault?.status === undefined ? interaction : undefined
  let transition: JsonObject | null = null
  const stored = await attempt('Transition', async () => {
    const states = served && (await fireTransitions(archive, run, served))
    if (states) transition = { stored: true, states }
  })
  if (!stored) transition = { stored: false }
  const heading = { id: arrival, result, interaction: interaction?.id, faulted: handled.fault !== undefined }
  await attempt('Journal', () =>
    writeEntry(archive, run, heading, { ...entryOf(services, run, call, arrival, handled), transition }),
  )

  // The wait comes last: a caller that gives up is in the journal already.
  const delay = (handled.fault?.delayMilliseconds ?? 0) + (served?.delayMilliseconds ?? 0)
  if (delay) await sleep(Math.min(delay, LIMITS.delayMilliseconds))
  return outcome
}

async function handle(
  services: Services,
  run: Run,
  call: Call,
  stateFilter: () => Selection['stateFilter'],
): Promise<Handled> {
  let body = NO_BYTES
  try {
    body = await call.incoming.body()
    const catalog = catalogOf(await services.keeper.current())
    const request = actualRequest(call, body)
    const outcome = answer(
      services,
      catalog,
      { ...call, stateFilter: stateFilter() },
      request,
      steeringOf(services, run),
    )
    if (isPreflight(call.incoming)) return { outcome, body }
    const fault = await injectionFor(archiveOf(services), run, request, outcome.interaction)
    return { outcome: fault ? withFault(outcome, fault) : outcome, body, fault }
  } catch (error) {
    return { outcome: failure(services, error), body }
  }
}

function steeringOf(services: Services, { settings }: Run): Steering {
  const { provider, consumer, branch, lenient = services.settings.lenient, echo = services.settings.echo } = settings
  const states = stateNames(settings)
  return { provider, consumer, branch, lenient, echo, states, paramsFor: (one): JsonObject => paramsFor(settings, one) }
}

/** The result stays that of matching, so a fault cannot hide a miss. */
function withFault(outcome: Outcome, { status, retryAfterSeconds, delayMilliseconds }: Injection): Outcome {
  let { reply } = outcome
  if (status !== undefined) {
    const problem = problemReply(status, 'Injected fault', 'A fault of the test run gave this response.')
    reply = { ...problem, headers: problem.headers.filter(([name]) => name !== 'Retry-After') }
    if (retryAfterSeconds !== undefined) reply = withHeader(reply, 'Retry-After', String(retryAfterSeconds))
  }
  const effects = [status && `status=${status}`, delayMilliseconds !== undefined && `delay=${delayMilliseconds}`]
  return marked({ ...outcome, reply }, 'X-Pact-Fault', effects.filter(Boolean).join(', '))
}

const marked = (outcome: Outcome, name: string, value: string): Outcome => ({
  ...outcome,
  reply: withHeader(outcome.reply, name, value),
})

function entryOf({ mask }: Services, run: Run, call: Call, id: string, { outcome, body, fault }: Handled): JsonObject {
  return {
    id,
    time: new Date(timeOf(id)).toISOString(),
    result: outcome.result,
    status: outcome.reply.status,
    request: recordedRequest(call, body, mask),
    states: stateNames(run.settings),
    interaction: outcome.interaction ? describe(outcome.interaction) : null,
    detail: outcome.detail ?? null,
    closest: outcome.closest ?? [],
    fault: fault ?? null,
  }
}
