import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import type { PactFile } from '../../api/pacts.ts'
import type { Query } from '../api/admin.ts'
import { href } from '../route.ts'
import { Section } from '../ui/layout.tsx'
import { figure, figureOf } from '../words.ts'
import { graphOf, type Link, type Party } from './graph.ts'

type Role = 'consumer' | 'provider'

/** The height of a party with its gap, as in the style sheet. */
const PITCH = 36

/** Choosing a party narrows the diagram, the files and the interactions to it. */
export function Diagram({
  files,
  query,
}: {
  readonly files: readonly PactFile[]
  readonly query: Query
}): VNode | null {
  const { consumers, providers, links } = useMemo(() => graphOf(files), [files])
  const [pointed, point] = useState<readonly [Role, string | undefined]>()
  if (!links.length) return null
  const height = Math.max(consumers.length, providers.length) * PITCH
  const middleOf = (parties: readonly Party[], index: number): number =>
    height / 2 + (index + 0.5 - parties.length / 2) * PITCH
  const isLit = ({ from, to }: Link): boolean =>
    pointed !== undefined && (pointed[0] === 'consumer' ? consumers[from] : providers[to])?.name === pointed[1]

  const column = (role: Role, parties: readonly Party[]): VNode => (
    <ul aria-label={`${role}s`}>
      {parties.map(({ name, members, size }) => (
        <li key={name} onPointerEnter={(): void => point([role, name])} onPointerLeave={(): void => point(undefined)}>
          {name === undefined ? (
            <span class="party rest" title="Search, or choose a party opposite, to see these">
              <span class="cut">{figureOf(members.length, `more ${role}`)}</span>
              <span>{figure(size)}</span>
            </span>
          ) : (
            <a
              class="party"
              title={name}
              href={href(['contracts'], { ...query, [role]: query[role] === name ? '' : name })}
              aria-current={query[role] === name}
              onFocus={(): void => point([role, name])}
              onBlur={(): void => point(undefined)}
            >
              <span class="cut">{name}</span>
              <span>{figure(size)}</span>
            </a>
          )}
        </li>
      ))}
    </ul>
  )
  const legend = links.some(({ onlyMessages }) => onlyMessages) && <span class="hint">Dashed: messages only</span>
  return (
    <Section title="Who calls whom" aside={legend}>
      <div class="card diagram">
        <h3>Consumers</h3>
        <h3>Providers</h3>
        {column('consumer', consumers)}
        <svg viewBox={`0 0 100 ${height}`} height={height} preserveAspectRatio="none" aria-hidden="true">
          {links.map((link) => {
            const [start, end] = [middleOf(consumers, link.from), middleOf(providers, link.to)]
            return (
              <path
                key={`${link.from} ${link.to}`}
                class={isLit(link) ? 'lit' : undefined}
                stroke-dasharray={link.onlyMessages ? '4 4' : undefined}
                d={`M0 ${start}C50 ${start} 50 ${end} 100 ${end}`}
              />
            )
          })}
        </svg>
        {column('provider', providers)}
      </div>
    </Section>
  )
}
