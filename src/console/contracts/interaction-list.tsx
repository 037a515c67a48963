import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type { Summary } from '../../api/interactions.ts'
import { amend, href, type Route } from '../route.ts'
import { Method, Status } from '../ui/badges.tsx'
import { Search } from '../ui/fields.tsx'
import { Icon } from '../ui/icon.tsx'
import { Empty } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { figure, figureOf } from '../words.ts'

/** A row with a `size` is the heading of the pair that starts with its interaction. */
interface Row {
  readonly interaction: Summary
  size?: number
}

function rowsOf(interactions: readonly Summary[]): Row[] {
  const rows: Row[] = []
  let heading: Required<Row> | undefined
  for (const interaction of interactions) {
    if (
      heading?.interaction.provider !== interaction.provider ||
      heading.interaction.consumer !== interaction.consumer ||
      heading.interaction.fromDocument !== interaction.fromDocument
    ) {
      heading = { interaction, size: 0 }
      rows.push(heading)
    }
    heading.size++
    rows.push({ interaction })
  }
  return rows
}

/** Those of a document only repeat the description. */
const showsStates = ({ states, fromDocument }: Pick<Summary, 'states' | 'fromDocument'>): boolean =>
  states.length > 0 && !fromDocument

function heightOf({ interaction, size }: Row): number {
  if (size) return 32
  return showsStates(interaction) ? 66 : 48
}

interface Props {
  readonly route: Route
  readonly found: readonly Summary[]
  readonly total: number
}

/** Its links stay in the route's view. */
export function InteractionList({ route: { view, item, query }, found, total }: Props): VNode {
  const rows = useMemo(() => rowsOf(found), [found])
  return (
    <>
      <header>
        <Search label="Search interactions" shortcut value={query.q ?? ''} onChange={(q): void => amend({ q })} />
        <div class="inline hint">
          <span role="status">
            {found.length < total && `${figure(found.length)} of `}
            {figureOf(total, 'interaction')}
          </span>
          {['consumer', 'provider']
            .filter((role) => query[role])
            .map((role) => (
              <button key={role} type="button" class="chip" title="Remove" onClick={(): void => amend({ [role]: '' })}>
                <span>
                  {role}: {query[role]}
                </span>
                <Icon name="close" />
              </button>
            ))}
        </div>
      </header>
      {!found.length && (
        <Empty title={total ? 'Nothing found' : 'No interactions'}>
          {total > 0 && <p>The search looks at methods, paths, statuses, descriptions, states, parties and files.</p>}
        </Empty>
      )}
      <Rows
        key={[query.q, query.provider, query.consumer].join()}
        label="Interactions"
        items={rows}
        keyOf={({ interaction, size }): string => (size ? `heading ${interaction.id}` : interaction.id)}
        heightOf={heightOf}
        selected={item}
      >
        {(
          { interaction: { id, method, path, status, description, consumer, provider, states, fromDocument }, size },
          tabIndex,
        ): VNode =>
          size ? (
            <a class="group" tabIndex={tabIndex} href={href([view], { ...query, provider, consumer })}>
              <span class="cut grow">
                <strong>{provider}</strong> {fromDocument ? 'from OpenAPI alone' : `for ${consumer}`}
              </span>
              {figure(size)}
            </a>
          ) : (
            <a class="row" tabIndex={tabIndex} href={href([view, id], query)} aria-current={id === item}>
              <Method name={method} />
              <code class="cut">{path}</code>
              <Status code={status} />
              <span class="cut second">{description}</span>
              {showsStates({ states, fromDocument }) && (
                <span class="cut second states" title={states.join('\n')}>
                  given {states.join(' and ')}
                </span>
              )}
            </a>
          )
        }
      </Rows>
    </>
  )
}
