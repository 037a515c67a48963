// Who calls whom, reduced to what stays legible.
import type { PactFile } from '../../api/pacts.ts'
import { byName } from '../words.ts'

export interface Party {
  /** Undefined for the one that stands for all that did not fit. */
  readonly name: string | undefined
  readonly members: readonly string[]
  /** Its interactions and messages. */
  readonly size: number
}

export interface Link {
  /** Indexes into the consumers and the providers. */
  readonly from: number
  readonly to: number
  readonly onlyMessages: boolean
}

export interface Graph {
  readonly consumers: readonly Party[]
  readonly providers: readonly Party[]
  readonly links: readonly Link[]
}

const MOST_PARTIES = 9

/** The largest, by name, and then one for the rest. */
function partiesOf(files: readonly PactFile[], role: 'consumer' | 'provider'): Party[] {
  const sizes = new Map<string, number>()
  for (const { [role]: name, interactions, messages } of files)
    if (name !== null) sizes.set(name, (sizes.get(name) ?? 0) + interactions + messages)
  const ranked = [...sizes].sort(([a, ofA], [b, ofB]) => ofB - ofA || byName(a, b))
  const rest = ranked.length > MOST_PARTIES ? ranked.splice(MOST_PARTIES - 1) : []
  const named = ranked.sort(([a], [b]) => byName(a, b)).map(([name, size]) => ({ name, members: [name], size }))
  const size = rest.reduce((total, [, one]) => total + one, 0)
  return rest.length ? [...named, { name: undefined, members: rest.map(([name]) => name), size }] : named
}

const indexesOf = (parties: readonly Party[]): Map<string | null, number> =>
  new Map(parties.flatMap(({ members }, index) => members.map((name) => [name, index] as const)))

export function graphOf(files: readonly PactFile[]): Graph {
  const [consumers, providers] = [partiesOf(files, 'consumer'), partiesOf(files, 'provider')]
  const [left, right] = [indexesOf(consumers), indexesOf(providers)]
  const links = new Map<string, Link>()
  for (const { consumer, provider, interactions, messages } of files) {
    const [from, to] = [left.get(consumer), right.get(provider)]
    if (from === undefined || to === undefined) continue
    const onlyMessages = !interactions && messages > 0 && links.get(`${from} ${to}`)?.onlyMessages !== false
    links.set(`${from} ${to}`, { from, to, onlyMessages })
  }
  return { consumers, providers, links: [...links.values()] }
}
