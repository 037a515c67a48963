// Stores what a request does to its run: the transition and the journal entry, or else that they were lost.

import { messageOf } from '../../base/log.ts'
import type { Injection } from '../../runs/faults.ts'
import { writeEntry } from '../../runs/journal.ts'
import { holdLoss, storeLosses } from '../../runs/losses.ts'
import type { Run } from '../../runs/run.ts'
import { stamp } from '../../runs/stamp.ts'
import { fireTransitions, stateNames } from '../../runs/states.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { problemReply } from '../problem.ts'
import type { Services } from '../services.ts'
import { failure, marked, type Outcome } from './answer.ts'
import { archiveOf } from './archive.ts'
import type { Call } from './call.ts'
import { entryOf, type Facts, inBrief } from './entry.ts'
import { recordedRequest } from './recorded-request.ts'

/** A request in a run, and its answer before anything is stored. */
export interface Handled {
  readonly call: Call
  /** A stamp. */
  readonly arrival: string
  readonly body: Uint8Array
  readonly outcome: Outcome
  readonly fault?: Injection | undefined
}

type Write = 'Transition' | 'Journal'

const WHAT_IS_LOST = { Transition: 'change of states', Journal: 'journal entry' }

/** Gives the outcome to send. It tells of any write that failed, and with `strict` is then a 503. */
export async function journalled(services: Services, run: Run, handled: Handled, strict: boolean): Promise<Outcome> {
  const { mask, log } = services
  const { call, arrival, body, outcome, fault } = handled
  const archive = archiveOf(services)
  const failed = new Map<Write, string>()

  function fail(write: Write, error: unknown): void {
    log.error?.(`A ${write.toLowerCase()} write of the run ${run.id} failed: ${messageOf(error)}`, { run: run.id })
    failed.set(write, mask.text(`The ${WHAT_IS_LOST[write]} of this request could not be stored: ${messageOf(error)}.`))
  }
  const loss = (): string | undefined => [...failed.values()].join(' ') || undefined
  function toSend(): Outcome {
    const detail = strict ? loss() : undefined
    let sent: Outcome = detail
      ? { result: 'error', detail, reply: problemReply(503, 'Storage failed', detail) }
      : outcome
    for (const write of failed.keys()) sent = marked(sent, `X-Pact-${write}`, 'failed')
    return sent
  }

  let transition: JsonObject | undefined
  try {
    const served = fault?.status === undefined ? outcome.interaction : undefined
    const states = served && (await fireTransitions(archive, run, served))
    if (states) transition = { stored: true, states }
  } catch (error) {
    fail('Transition', error)
    transition = { stored: false }
  }

  const facts = (): Omit<Facts, 'id' | 'request'> => ({
    states: stateNames(run.settings),
    outcome: { ...outcome, reply: toSend().reply },
    fault,
    transition,
    loss: loss(),
  })
  try {
    const { heading, entry } = entryOf({ ...facts(), id: arrival, request: recordedRequest(call, body, mask) })
    await writeEntry(archive, run, heading, entry)
  } catch (error) {
    fail('Journal', error)
    const known = facts()
    // It takes an id of its own, since a write can succeed although its answer is lost.
    const standIn = entryOf({ ...known, ...inBrief(call, known.outcome, mask), id: stamp() })
    holdLoss(archive, { runId: run.id, epoch: run.epoch, arrival, ...standIn })
    await storeLosses(archive)
  }
  return toSend()
}

/** The outcome of a request whose run could not be read. The run's journal is told as soon as it can be. */
export async function withoutRun(
  services: Services,
  runId: string,
  { call, arrival }: Pick<Handled, 'call' | 'arrival'>,
  error: unknown,
): Promise<Outcome> {
  const archive = archiveOf(services)
  const outcome = marked(failure(services, error), 'X-Pact-Journal', 'failed')
  const loss = 'The run could not be read when this request came.'
  const standIn = entryOf({ ...inBrief(call, outcome, services.mask), id: arrival, states: [], loss })
  holdLoss(archive, { runId, epoch: undefined, arrival, ...standIn })
  await storeLosses(archive)
  return outcome
}
