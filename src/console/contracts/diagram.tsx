import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import type { Check } from '../../api/ledger.ts'
import type { PactFile } from '../../api/pacts.ts'
import { groupBy } from '../../base/groups.ts'
import type { Query } from '../api/admin.ts'
import { pairOf } from '../api/catalog.ts'
import type { Loaded } from '../hooks.ts'
import { href } from '../route.ts'
import { Section } from '../ui/layout.tsx'
import { Notice } from '../ui/notice.tsx'
import { figure, figureOf } from '../words.ts'
import { graphOf, type Link, type Party } from './graph.ts'
import { PartyMark, VerificationSummary, worstOf } from './verification.tsx'

const ROLES = ['consumer', 'provider'] as const
type Role = (typeof ROLES)[number]

/** The height of a party with its gap, as in the style sheet. */
const PITCH = 30
/** How many parties each side has at first. */
const ROOM = 30

interface Props {
  readonly files: readonly PactFile[]
  readonly query: Query
  readonly verified: Loaded<readonly Check[]>
}

/** The middle of each party, when they are spread evenly over the height. */
const middlesOf = (parties: readonly Party[], height: number): Map<string, number> =>
  new Map(parties.map(({ name }, index) => [name, ((index + 0.5) * height) / parties.length]))

/** Choosing a party narrows the diagram, the files and the interactions to it. */
export function Diagram({ files, query, verified }: Props): VNode | null {
  const [room, setRoom] = useState(ROOM)
  const { consumers, providers, links, hidden } = useMemo(() => graphOf(files, room), [files, room])
  const [pointed, point] = useState<{ readonly role: Role; readonly name: string }>()
  if (!links.length) return null
  const height = Math.max(consumers.length, providers.length) * PITCH
  const [starts, ends] = [middlesOf(consumers, height), middlesOf(providers, height)]
  const lit = pointed ? links.filter((link) => link[pointed.role] === pointed.name) : []
  const pairs = new Set(files.map(pairOf))
  const checks = verified.error ? [] : (verified.value ?? []).filter((check) => pairs.has(pairOf(check)))
  const checksByPair = groupBy(checks, pairOf)

  const isOnlyOfDocuments = (consumer: string): boolean =>
    files.every((file) => file.consumer !== consumer || file.isDocument)

  const line = (link: Link): VNode => {
    const { consumer, provider, onlyMessages } = link
    const outcome = worstOf(checksByPair.get(pairOf(link)))
    const [start, end] = [starts.get(consumer), ends.get(provider)]
    const curve = `M0 ${start}C50 ${start} 50 ${end} 100 ${end}`
    return <path key={curve} class={outcome} stroke-dasharray={onlyMessages ? '4 4' : undefined} d={curve} />
  }
  const column = (role: Role, parties: readonly Party[]): VNode => (
    <ul aria-label={`${role}s`}>
      {parties.map(({ name, size }) => (
        <li key={name}>
          <a
            class={lit.some((link) => link[role] === name) ? 'party lit' : 'party'}
            title={name}
            href={href(['contracts'], { ...query, [role]: query[role] === name ? '' : name })}
            aria-current={query[role] === name}
            onPointerEnter={(): void => point({ role, name })}
            onPointerLeave={(): void => point(undefined)}
            onFocus={(): void => point({ role, name })}
            onBlur={(): void => point(undefined)}
          >
            <PartyMark checks={checks.filter((check) => check[role] === name)} />
            <span class="cut grow">
              {role === 'consumer' && isOnlyOfDocuments(name) ? `${name} (OpenAPI alone)` : name}
            </span>
            <span>{figure(size)}</span>
          </a>
        </li>
      ))}
    </ul>
  )
  const rest = ROLES.filter((role) => hidden[role]).map((role) => figureOf(hidden[role], `more ${role}`))
  const legend = links.some(({ onlyMessages }) => onlyMessages) && <span class="hint">Dashed: messages only</span>
  return (
    <Section title="Who calls whom" aside={legend}>
      <div class="card diagram">
        <h3>Consumers</h3>
        <h3>Providers</h3>
        {column('consumer', consumers)}
        <svg viewBox={`0 0 100 ${height}`} height={height} preserveAspectRatio="none" aria-hidden="true">
          <g class={lit.length ? 'faint' : undefined}>{links.map(line)}</g>
          <g class="lit">{lit.map(line)}</g>
        </svg>
        {column('provider', providers)}
        {rest.length > 0 && (
          <p class="hint">
            Not shown: {rest.join(' and ')}.{' '}
            <button type="button" class="link" onClick={(): void => setRoom(room * 4)}>
              Show more parties
            </button>
          </p>
        )}
      </div>
      <VerificationSummary checks={checks} />
      {verified.error && <Notice tone="warn">Verification is not shown. {verified.error.message}</Notice>}
    </Section>
  )
}
