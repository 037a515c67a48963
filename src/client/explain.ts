import type { JournalEntry } from './types.ts'

/** Requests that missed or failed, for the message of an assertion. `total` includes those that are not given. */
export function explain(entries: readonly JournalEntry[], total: number): string {
  const more = total > entries.length ? [`… and ${total - entries.length} more`] : []
  return [...entries.map(explainOne), ...more].join('\n\n')
}

function explainOne({ request, status, detail, closest: [near] }: JournalEntry): string {
  const pairs = Object.entries(request.query).flatMap(([name, values]) => values.map((value) => `${name}=${value}`))
  const line = `${request.method} ${request.path}${pairs.length ? `?${pairs.join('&')}` : ''} got ${status}`
  if (!near?.mismatches.length) return `${line}\n  ${detail}`
  const differences = near.mismatches.map(
    ({ part, path, reason, expected, actual }) =>
      `    ${[part, path, reason].filter(Boolean).join(' ')}\n      expected: ${shown(expected)}\n      actual:   ${shown(actual)}`,
  )
  return [line, `  closest: ${JSON.stringify(near.description)} in ${near.file}`, ...differences].join('\n')
}

const shown = (value: unknown): string => (value === null ? '(nothing)' : JSON.stringify(value))
