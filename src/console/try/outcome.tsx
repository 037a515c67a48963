import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import type { Closest } from '../../api/common.ts'
import { objectIn } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { Comparison } from '../http/comparison.tsx'
import { bodyLines, headerLines } from '../http/lines.ts'
import { Listing } from '../http/listing.tsx'
import { href } from '../route.ts'
import { Result } from '../ui/badges.tsx'
import { Section } from '../ui/layout.tsx'
import { Notice } from '../ui/notice.tsx'
import { figure } from '../words.ts'
import type { Answer } from './send.ts'

const ROUTINE = /^(?:access-control-.*|connection|content-length|date|keep-alive|vary|x-pact-(?:result|interaction))$/

const headerOf = ({ headers }: Answer, wanted: string): string | undefined =>
  headers.find(([name]) => name === wanted)?.[1]

export const refusesKey = (answer: Answer): boolean =>
  answer.status === 401 && headerOf(answer, 'x-pact-result') === 'error'

interface Props {
  readonly answer: Answer
  readonly catalog: Catalog
  /** The id of the interaction that the request was taken from. */
  readonly intended: string | undefined
}

export function Outcome({ answer, catalog, intended }: Props): VNode {
  const { status, headers, body, request, milliseconds } = answer
  const [raw, setRaw] = useState(false)
  const lines = useMemo(() => bodyLines(body, raw), [body, raw])
  if (!status) {
    return (
      <Notice tone="warn">The answer is a redirect, which a browser hides from a page. The curl line shows it.</Notice>
    )
  }
  const result = headerOf(answer, 'x-pact-result')
  const id = headerOf(answer, 'x-pact-interaction')
  const overlooked = headerOf(answer, 'x-pact-overlooked')
  const passedOver = headerOf(answer, 'x-pact-passed-over')?.split(', ') ?? []
  const problem = result && result !== 'hit' ? objectIn(body?.content ?? '') : undefined
  const { detail, closest = [] } = (problem ?? {}) as { detail?: string; closest?: readonly Closest[] }
  const isOther = intended !== undefined && id !== intended
  const fromDocument = catalog.interactions.find((one) => one.id === id)?.fromDocument
  const linkTo = (wanted: string): VNode => (
    <a href={href(['contracts', wanted])}>
      {catalog.interactions.find((one) => one.id === wanted)?.description ?? wanted}
    </a>
  )
  const aside = (
    <span class="inline hint">
      {figure(Math.round(milliseconds))} ms
      {body?.encoding === 'text' && (
        <label class="check">
          <input type="checkbox" checked={raw} onChange={(): void => setRaw(!raw)} /> Raw
        </label>
      )}
    </span>
  )
  return (
    <>
      {id && (
        <Notice tone={isOther || overlooked || passedOver.length ? 'warn' : 'good'}>
          <Result name="hit" /> Answered by {isOther && 'another interaction, '}
          {linkTo(id)}
          {fromDocument && ', from OpenAPI alone'}
          {overlooked && `. Overlooked: ${overlooked}`}
        </Notice>
      )}
      {passedOver.map((one) => (
        <Notice key={one} tone="warn">
          Passed over {linkTo(one)}, which is in a chosen state but does not match.
        </Notice>
      ))}
      {result && !id && (
        <Notice tone="bad">
          <Result name={result} /> {detail}
        </Notice>
      )}
      {closest.length > 0 && <Comparison request={request} closest={closest} />}
      <Section title="Response" aside={aside}>
        <Listing
          head={[{ part: 'start', value: String(status) }, ...headerLines(headers)]}
          body={closest.length && !raw ? [] : lines}
          isMinor={(name): boolean => !raw && ROUTINE.test(name)}
        />
      </Section>
    </>
  )
}
