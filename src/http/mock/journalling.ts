// Stores what a request does to its run: the transition and the journal entry, or else that they were lost.

import { messageOf } from '../../base/log.ts'
import { quoted } from '../../base/words.ts'
import type { InjectedFault } from '../../runs/faults.ts'
import { writeEntry } from '../../runs/journal.ts'
import { holdLoss, storeLosses } from '../../runs/losses.ts'
import { recordedRequest } from '../../runs/recorded-request.ts'
import type { Run } from '../../runs/run.ts'
import { stamp } from '../../runs/stamp.ts'
import { fireTransitions, stateNames } from '../../runs/states.ts'
import { problemReply } from '../problem.ts'
import type { Services } from '../services.ts'
import { failure, type Outcome, withHeader } from './answer.ts'
import type { Call } from './call.ts'
import { type EntryParts, entryOf, inBrief, selectorsIn } from './entry.ts'

/** A request in a run, and its answer before anything is stored. */
export interface AnsweredCall {
  readonly call: Call
  /** A stamp. */
  readonly arrival: string
  readonly body: Uint8Array
  readonly outcome: Outcome
  readonly fault?: InjectedFault | undefined
}

type Write = 'Transition' | 'Journal'

const WHAT_IS_LOST = { Transition: 'change of states', Journal: 'journal entry' }

/** Gives the outcome to send. It tells of any write that failed, and with `strict` is then a 503. */
export async function journalled(
  services: Services,
  run: Run,
  answered: AnsweredCall,
  strict: boolean,
): Promise<Outcome> {
  const { runStore, mask, log } = services
  const { call, arrival, body, outcome, fault } = answered
  const failed = new Map<Write, string>()

  function fail(write: Write, error: unknown): void {
    log.error?.(`A ${write.toLowerCase()} write of the run ${run.id} failed: ${messageOf(error)}`, { run: run.id })
    failed.set(write, mask.text(`The ${WHAT_IS_LOST[write]} of this request could not be stored: ${messageOf(error)}.`))
  }
  const loss = (): string | undefined => [...failed.values()].join(' ') || undefined
  function toSend(): Outcome {
    const detail = strict && failed.size ? [loss(), ...whatStands(answered, transition)].join(' ') : undefined
    let sent: Outcome = detail
      ? { result: 'error', detail, reply: problemReply(503, 'Storage failed', detail) }
      : outcome
    for (const write of failed.keys()) sent = withHeader(sent, `X-Pact-${write}`, 'failed')
    return sent
  }

  let transition: EntryParts['transition']
  try {
    const served = fault?.status === undefined ? outcome.interaction : undefined
    const states = served && (await fireTransitions(runStore, run, served))
    if (states) transition = { stored: true, states }
  } catch (error) {
    fail('Transition', error)
    transition = { stored: false }
  }

  const parts = (): Omit<EntryParts, 'id' | 'request'> => ({
    states: stateNames(run.settings),
    outcome: { ...outcome, reply: toSend().reply },
    fault,
    transition,
    loss: loss(),
  })
  try {
    const { method } = call.incoming
    const { headers } = call.incoming.request
    const { path, prefix } = call.selectors
    const request = recordedRequest({ method, path, search: call.search, headers, body }, mask)
    const { summary, entry } = entryOf({ ...parts(), id: arrival, request, selectors: selectorsIn(prefix, mask) })
    await writeEntry(runStore, run, summary, entry)
  } catch (error) {
    fail('Journal', error)
    const known = parts()
    // It takes an id of its own, since a write can succeed although its answer is lost.
    const standIn = entryOf({ ...known, ...inBrief(call, known.outcome, mask), id: stamp() })
    holdLoss(runStore, { runId: run.id, epoch: run.epoch, arrival, ...standIn })
    await storeLosses(runStore)
  }
  return toSend()
}

/** A refused request may have changed the run already. That is not undone, since others may have seen it. */
function whatStands({ outcome: { move }, fault }: AnsweredCall, transition: EntryParts['transition']): string[] {
  const hasMoved = move && fault?.status === undefined
  return [
    ...(hasMoved ? [`The scenario ${quoted(move.name)} has moved to ${quoted(move.to)} all the same.`] : []),
    ...(transition?.stored ? ["The run's states have changed all the same."] : []),
  ]
}

/** The outcome of a request whose run could not be read. The run's journal is told as soon as it can be. */
export async function withoutRun(
  services: Services,
  runId: string,
  { call, arrival }: Pick<AnsweredCall, 'call' | 'arrival'>,
  error: unknown,
): Promise<Outcome> {
  const { runStore } = services
  const outcome = withHeader(failure(services, error), 'X-Pact-Journal', 'failed')
  const loss = 'The run could not be read when this request came.'
  const standIn = entryOf({ ...inBrief(call, outcome, services.mask), id: arrival, states: [], loss })
  holdLoss(runStore, { runId, epoch: undefined, arrival, ...standIn })
  await storeLosses(runStore)
  return outcome
}
