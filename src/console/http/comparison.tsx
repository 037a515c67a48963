// Why a request missed: the differences, then the request beside the closest interaction.

import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Closest, Mismatch } from '../../api/common.ts'
import { environmentOf } from '../../catalog/environment-key.ts'
import { branchOf } from '../../storage/branch.ts'
import { type Json, stringifyJson } from '../../syntax/json/value.ts'
import { loadDetail } from '../api/catalog.ts'
import { useLoaded } from '../hooks.ts'
import { href } from '../route.ts'
import { Parties } from '../ui/badges.tsx'
import { Section } from '../ui/layout.tsx'
import { Pending } from '../ui/notice.tsx'
import { figureOf } from '../words.ts'
import type { Outgoing } from './command.ts'
import { bodyLines, headerLines, requestLines } from './lines.ts'
import { Listing } from './listing.tsx'
import { Notes, Place } from './notes.tsx'

interface Props {
  readonly request: Outgoing
  /** At least one. */
  readonly closest: readonly Closest[]
  readonly title?: string | undefined
}

export function Comparison({ request, closest, title }: Props): VNode {
  const [chosen, choose] = useState(0)

  const { id, file, mismatches, fromDocument } = closest[chosen] as Closest
  const branch = branchOf(file)
  const environment = environmentOf(file)
  const loaded = useLoaded(() => loadDetail(id, branch, environment), [id, branch, environment])
  const expected = loaded.value?.request

  const named = [...(expected?.headers.map(([name]) => name) ?? []), ...mismatches.map(({ path }) => path)]
  const isMinor = (name: string): boolean => !named.some((one) => one.toLowerCase() === name.toLowerCase())
  return (
    <>
      <Section title={title ?? (closest.length > 1 ? 'Closest interactions' : 'Closest interaction')}>
        <div class="candidates">
          {closest.map((one, at) => (
            <button key={one.id} type="button" aria-pressed={at === chosen} onClick={(): void => choose(at)}>
              <strong>{one.description}</strong>
              <span>
                {figureOf(one.mismatches.length, 'difference')} · <Parties {...one} />
              </span>
            </button>
          ))}
        </div>
        {mismatches.length > 0 ? (
          <Differences mismatches={mismatches} fromDocument={fromDocument} />
        ) : (
          <p class="hint">The request fits this interaction, but a selector or a state filter leaves it out.</p>
        )}
      </Section>
      <div class="columns">
        <div class="received">
          <Section title="Received">
            <Listing
              head={[...requestLines(request.method, request.target), ...headerLines(request.headers)]}
              body={bodyLines(request.body)}
              mismatches={mismatches}
              isMinor={isMinor}
            />
          </Section>
        </div>
        <div class="expected">
          <Section
            title="Expected"
            aside={<a href={href(['contracts', id], { branch, environment })}>Open the interaction</a>}
          >
            {expected ? (
              <>
                <Listing
                  head={[...requestLines(expected.method, expected.target), ...headerLines(expected.headers)]}
                  body={bodyLines(expected.body)}
                  mismatches={mismatches}
                />
                <Notes label="Rules" notes={expected.rules} />
              </>
            ) : (
              <Pending {...loaded} />
            )}
          </Section>
        </div>
      </div>
    </>
  )
}

/** In a mismatch null stands for something absent, unless the reason speaks of it. */
const shown = (value: unknown, reason: string): VNode =>
  value === null && !/^is (?:not )?null|, not null$/.test(reason) ? (
    <span class="hint">nothing</span>
  ) : (
    <code>{stringifyJson(value as Json)}</code>
  )

interface DifferencesProps {
  readonly mismatches: readonly Mismatch[]
  /** A document mostly expects a kind of value, and gives none. */
  readonly fromDocument?: boolean | undefined
}

export function Differences({ mismatches, fromDocument }: DifferencesProps): VNode {
  return (
    <table class="differences" aria-label="Differences">
      <thead>
        <tr>
          <th>Difference</th>
          <th>Received</th>
          <th>Expected</th>
        </tr>
      </thead>
      <tbody>
        {mismatches.map(({ part, path, reason, expected, actual }) => (
          <tr key={`${part} ${path} ${reason}`}>
            <td>
              <Place part={part} path={path} /> {reason}
            </td>
            <td class="received">{shown(actual, reason)}</td>
            <td class="expected">
              {fromDocument && expected === null ? (
                <span class="hint">as in the document</span>
              ) : (
                shown(expected, reason)
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
