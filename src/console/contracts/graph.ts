// Who calls whom, in an order that keeps the lines short.
import type { PactFile } from '../../api/pacts.ts'
import { groupBy } from '../../base/groups.ts'
import { byName } from '../words.ts'

export interface Party {
  readonly name: string
  /** Its interactions and messages. */
  readonly size: number
}

export interface Link {
  readonly consumer: string
  readonly provider: string
  readonly onlyMessages: boolean
}

export interface Graph {
  readonly consumers: readonly Party[]
  readonly providers: readonly Party[]
  /** Between those that are shown. */
  readonly links: readonly Link[]
  /** How many did not fit. */
  readonly hidden: { readonly consumer: number; readonly provider: number }
}

type NamedFile = PactFile & { readonly consumer: string; readonly provider: string }

const isNamed = (file: PactFile): file is NamedFile => file.consumer !== null && file.provider !== null

/** The largest first. */
function partiesOf(files: readonly NamedFile[], role: 'consumer' | 'provider'): Party[] {
  const sizeOf = (own: readonly PactFile[]): number =>
    own.reduce((sum, file) => sum + file.interactions + file.messages, 0)
  return [...groupBy(files, (file) => file[role])]
    .map(([name, own]) => ({ name, size: sizeOf(own) }))
    .sort((a, b) => b.size - a.size || byName(a.name, b.name))
}

function linksOf(files: readonly NamedFile[]): Link[] {
  const pairs = groupBy(files, ({ consumer, provider }) => JSON.stringify([consumer, provider]))
  return [...pairs.values()].map((own) => {
    const { consumer, provider } = own[0] as NamedFile
    const onlyMessages = own.every((file) => !file.interactions) && own.some((file) => file.messages)
    return { consumer, provider, onlyMessages }
  })
}

/** At most `room` on each side. Providers stand by name, and a consumer stands level with those that it calls. */
export function graphOf(all: readonly PactFile[], room: number): Graph {
  const files = all.filter(isNamed)
  const everyProvider = partiesOf(files, 'provider')
  const providers = everyProvider.slice(0, room).sort((a, b) => byName(a.name, b.name))
  const rows = new Map(providers.map(({ name }, row) => [name, row]))
  const shownFiles = files.filter(({ provider }) => rows.has(provider))
  const linksByConsumer = groupBy(linksOf(shownFiles), ({ consumer }) => consumer)
  const linksFrom = ({ name }: Party): Link[] => linksByConsumer.get(name) ?? []
  const levelOf = (party: Party): number =>
    linksFrom(party).reduce((sum, { provider }) => sum + (rows.get(provider) ?? 0), 0) / linksFrom(party).length

  const everyConsumer = partiesOf(files, 'consumer')
  const consumers = everyConsumer
    .filter(({ name }) => linksByConsumer.has(name))
    .slice(0, room)
    .sort((a, b) => levelOf(a) - levelOf(b) || byName(a.name, b.name))
  const hidden = {
    consumer: everyConsumer.length - consumers.length,
    provider: everyProvider.length - providers.length,
  }
  return { consumers, providers, links: consumers.flatMap(linksFrom), hidden }
}
