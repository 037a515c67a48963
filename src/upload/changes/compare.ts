// Which interactions and messages are added, removed and changed between two sets of contracts.

import type { Changes, InteractionChange } from '../../api/history.ts'
import { groupBy } from '../../base/groups.ts'
import { ANY_METHOD, type Contract, type Identity, type Interaction, type Message } from '../../contract/interaction.ts'
import { fingerprint } from './fingerprint.ts'

/** An interaction or a message, ready to be compared. */
interface Item {
  readonly about: Omit<InteractionChange, 'change' | 'parts'>
  /** The fingerprint of each part, by the part's name in a report. */
  readonly parts: Readonly<Record<string, string>>
}

function itemOf(identity: Identity, request: string | null, own: Readonly<Record<string, unknown>>): Item {
  const { description, consumer, provider, states, pending } = identity
  const parts = { ...own, 'state parameters': states, pending: pending ?? false }
  return {
    about: { description, states: states.map(({ name }) => name), consumer, provider, request },
    parts: Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, fingerprint(part)])),
  }
}

function interactionItem(interaction: Interaction): Item {
  const { method, path, query, wholeQuery, headers, body, ...otherRequest } = interaction.request
  const { status, headers: responseHeaders, body: responseBody, ...otherResponse } = interaction.response
  return itemOf(interaction, `${method === ANY_METHOD ? 'ANY' : method} ${path.value}`, {
    method,
    path,
    query: { query, wholeQuery },
    'request headers': { headers },
    'request body': body,
    'request conditions': otherRequest,
    status,
    'response headers': { headers: responseHeaders },
    'response body': responseBody,
    'response templates': otherResponse,
    priority: interaction.priority,
    delay: interaction.delayMilliseconds,
  })
}

const messageItem = (message: Message): Item =>
  itemOf(message, null, {
    // Without a label of its own a message goes by its id, which depends on the file's key.
    label: message.label === message.id ? undefined : message.label,
    request: message.request,
    contents: message.contents,
  })

const itemsOf = (contracts: readonly Contract[]): Item[] =>
  contracts.flatMap(({ interactions, messages }) => [
    ...interactions.map(interactionItem),
    ...messages.map(messageItem),
  ])

/** Pact tells interactions apart by their parties, description and states. */
const nameOf = ({ about }: Item): string => JSON.stringify({ ...about, request: about.request !== null })

const wholeOf = (item: Item): string => `${nameOf(item)}${Object.values(item.parts)}`

interface Pairing {
  readonly pairs: readonly (readonly [Item, Item])[]
  readonly onlyBefore: readonly Item[]
  readonly onlyAfter: readonly Item[]
}

/** Pairs the items that have the same key, in their order. */
function pairBy(keyOf: (item: Item) => string, before: readonly Item[], after: readonly Item[]): Pairing {
  const waiting = groupBy(before.toReversed(), keyOf)
  const pairs: [Item, Item][] = []
  const onlyAfter: Item[] = []
  for (const item of after) {
    const partner = waiting.get(keyOf(item))?.pop()
    if (partner) pairs.push([partner, item])
    else onlyAfter.push(item)
  }
  const paired = new Set(pairs.map(([partner]) => partner))
  return { pairs, onlyBefore: before.filter((item) => !paired.has(item)), onlyAfter }
}

/** Only what is served counts, so a stub that comes to be left out is removed. */
export function compareContracts(before: readonly Contract[], after: readonly Contract[]): Changes {
  // Equal ones go first, so that of several with one name only those that differ are reported.
  const equal = pairBy(wholeOf, itemsOf(before), itemsOf(after))
  const { pairs, onlyBefore, onlyAfter } = pairBy(nameOf, equal.onlyBefore, equal.onlyAfter)
  const changed = pairs.map(([old, item]): InteractionChange => {
    const parts = Object.keys(item.parts).filter((name) => item.parts[name] !== old.parts[name])
    return { change: 'changed', ...item.about, parts }
  })
  const whole = (change: 'added' | 'removed', items: readonly Item[]): InteractionChange[] =>
    items.map(({ about }) => ({ change, ...about, parts: [] }))
  return {
    changes: [...whole('removed', onlyBefore), ...changed, ...whole('added', onlyAfter)],
    unchanged: equal.pairs.length,
  }
}
