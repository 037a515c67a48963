import { counted } from '../base/words.ts'
import type { JournalEntry, Mismatch, Report } from './types.ts'

type PassedOver = NonNullable<Report['passedOver']>[number]

/** Requests that missed or failed, for the message of an assertion. `total` includes those that are not given. */
export function explain(entries: readonly JournalEntry[], total: number): string {
  const more = total > entries.length ? [`… and ${total - entries.length} more`] : []
  return [...entries.map(explainOne), ...more].join('\n\n')
}

function explainOne({ request, status, detail, closest: [near], passedOver }: JournalEntry): string {
  const pairs = Object.entries(request.query).flatMap(([name, values]) => values.map((value) => `${name}=${value}`))
  const line = `${request.method} ${request.path}${pairs.length ? `?${pairs.join('&')}` : ''} got ${status}`
  if (!near?.mismatches.length) return `${line}\n  ${detail}`
  const role = passedOver ? 'in a chosen state, which strict does not pass over' : 'closest'
  return [
    line,
    `  ${role}: ${JSON.stringify(near.description)} in ${near.file}`,
    ...near.mismatches.map(difference),
  ].join('\n')
}

export function explainPassedOver({ id, description, requests, mismatches = [] }: PassedOver): string {
  const line = `${JSON.stringify(description ?? id)} is in a chosen state, but ${counted(requests, 'request')} passed it over.`
  return [line, ...mismatches.map(difference)].join('\n')
}

const difference = ({ part, path, reason, expected, actual }: Mismatch): string =>
  `    ${[part, path, reason].filter(Boolean).join(' ')}\n      expected: ${shown(expected)}\n      actual:   ${shown(actual)}`

const shown = (value: unknown): string => (value === null ? '(nothing)' : JSON.stringify(value))
