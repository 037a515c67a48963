import type { Identity } from '../api/common.ts'
import { describe, describeClosest } from '../api/describe.ts'
import type * as api from '../api/messages.ts'
import { invalid, knownName, Refusal, unknownName } from '../api/refusal.ts'
import { withBudget } from '../base/budget.ts'
import { Names } from '../catalog/names.ts'
import type { View } from '../catalog/view.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import type { Message } from '../contract/interaction.ts'
import { describeDifference } from '../matching/describe-difference.ts'
import { compareMessage } from '../matching/message.ts'
import { inScope } from '../runs/run.ts'
import type { Mask } from '../secrets/mask.ts'
import { exampleOf } from './content.ts'

interface MessageQuery extends api.MessageFilter {
  /** An id, a label or a description. */
  readonly name: string
  /** Messages in these states are preferred. */
  readonly preferred: readonly string[]
  readonly request: ActualMessage | undefined
}

const MOST_LISTED = 20

export const describeMessage = (message: Message): Identity & { label: string; synchronous: boolean } => ({
  ...describe(message),
  label: message.label,
  synchronous: message.request !== undefined,
})

export function listMessages(view: View, filter: api.MessageFilter): api.Message[] {
  return messagesIn(view, filter).map((message) => ({
    ...describeMessage(message),
    request: message.request ? exampleOf(message.request) : null,
    contents: message.contents.map(exampleOf),
  }))
}

function messagesIn(view: View, { provider, consumer, state }: api.MessageFilter): Message[] {
  const wanted = {
    provider: provider ? knownName('provider', provider, view.providers) : undefined,
    consumer: consumer ? knownName('consumer', consumer, view.consumers) : undefined,
    state: state && knownName('state', state, view.states),
  }
  const isInState = (one: Message): boolean => !wanted.state || one.states.some(({ name }) => name === wanted.state)
  return view.messages().filter((one) => inScope(wanted, one) && isInState(one))
}

/** The one message that is meant. Where several could be, it refuses rather than guess. */
export function chooseMessage(view: View, query: MessageQuery, mask: Mask): Message {
  const named = calledBy(query.name, messagesIn(view, query))
  const scores = query.request ? answering(named, query.request, mask) : new Map(named.map((one) => [one, 0]))
  const inStates = best([...scores.keys()], ({ states }) => {
    const shared = states.filter(({ name }) => query.preferred.includes(name)).length
    return shared + shared / (states.length + 1)
  })
  const candidates = best(inStates, (one) => scores.get(one) ?? 0)
  if (candidates.length === 1) return candidates[0] as Message
  const listed = candidates.slice(0, MOST_LISTED)
  const detail =
    `${candidates.length} messages are called ${JSON.stringify(query.name)}: ${listed.map(({ id }) => id).join(', ')}. ` +
    'Use an id, or narrow the choice by provider, consumer, state, branch, run or request.'
  throw new Refusal(409, 'Ambiguous message', detail, { candidates: listed.map(describeMessage) })
}

function calledBy(given: string, messages: readonly Message[]): Message[] {
  const known = new Names(messages.flatMap(({ id, label, description }) => [id, label, description]))
  const name = known.find(given)
  const readable = known.all.filter((one) => !/^[0-9a-f]{12}/.test(one))
  if (name === undefined) throw unknownName('message', given, readable, 404)
  const labelled = messages.filter(({ id, label }) => id === name || label === name)
  return labelled.length ? labelled : messages.filter(({ description }) => description === name)
}

/** The messages whose request matches, each with the number of its examples that are equalled. */
function answering(messages: readonly Message[], request: ActualMessage, mask: Mask): Map<Message, number> {
  const compared = withBudget(() =>
    messages.flatMap((message) => (message.request ? [{ message, ...compareMessage(message.request, request) }] : [])),
  )
  if (!compared.length) throw invalid('The message is asynchronous, so it takes no request.')
  const matches = compared.filter(({ mismatches }) => !mismatches.length)
  const doubtful = compared.filter(({ mismatches }) => mismatches.length && mismatches.every((one) => one.undecided))
  if (matches.length && !doubtful.length) return new Map(matches.map(({ message, equal }) => [message, equal]))

  const closest = (doubtful.length ? doubtful : compared)
    .sort((a, b) => a.mismatches.length - b.mismatches.length || b.equal - a.equal)
    .slice(0, 3)
    .map(({ message, mismatches }) => describeClosest(message, mismatches, mask))
  const first = closest[0]?.mismatches[0]
  const detail = `The request matches no message${first ? `: ${describeDifference(first)}` : ''}.`
  throw new Refusal(422, 'No message matches', detail, { closest })
}

function best(messages: readonly Message[], score: (message: Message) => number): Message[] {
  const top = messages.reduce((most, one) => Math.max(most, score(one)), 0)
  return messages.filter((one) => score(one) === top)
}
