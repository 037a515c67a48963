import { groupBy } from '../base/groups.ts'
import { printable } from '../base/printable.ts'
import { counted } from '../base/words.ts'
import { stringifyJson } from '../syntax/json/value.ts'
import { isPendingFailure, type Outcome, succeeded, tally } from './outcome.ts'

const REPORT_VERSION = 1
const ELEMENTS = { failed: 'failure', error: 'error', skipped: 'skipped' }

const titleOf = ({ description, states }: Outcome): string =>
  states?.length ? `${description}, given ${states.join(' and ')}` : description

/** What a person is told of an outcome besides its title, a line each. */
const detailsOf = ({ reason, differences = [], warnings = [], comments = [] }: Outcome): string[] => [
  ...(reason ? [reason] : []),
  ...differences.map(({ message }) => message),
  ...warnings.map((warning) => `warning: ${warning}`),
  ...comments.map((comment) => `comment: ${comment}`),
]

/** An outcome for a terminal, headed by its file and that file's `notices` unless the previous one had the same. */
export function outcomeLines(
  outcome: Outcome,
  previous: Outcome | undefined,
  notices: readonly string[] = [],
): string[] {
  const { file, result, request } = outcome
  const sent = request && request !== outcome.description ? ` (${request})` : ''
  return [
    ...(file === previous?.file ? [] : [file, ...notices.map((notice) => `  ${notice}`)]),
    `  ${result.padEnd(8)}${titleOf(outcome)}${sent}${outcome.pending ? ' [pending]' : ''}`,
    ...detailsOf(outcome).map((line) => `            ${line}`),
  ]
}

export function summaryLines(outcomes: readonly Outcome[]): string[] {
  const { passed, failed, error, skipped } = tally(outcomes)
  const counts = `${passed} passed, ${failed} failed, ${counted(error, 'error')}, ${skipped} skipped`
  const pending = outcomes.filter(isPendingFailure).length
  return pending ? [counts, `${pending} of these went wrong while pending, which does not fail the run`] : [counts]
}

export function jsonReport(command: string, outcomes: readonly Outcome[]): string {
  const results = outcomes.map((outcome) => ({ differences: [], warnings: [], ...outcome }))
  const [success, counts] = [succeeded(outcomes), tally(outcomes)]
  const pendingFailures = outcomes.filter(isPendingFailure).length
  return `${stringifyJson({ version: REPORT_VERSION, command, success, counts, pendingFailures, results })}\n`
}

/** XML cannot hold control characters, lone surrogates or U+FFFF, even as references. */
const xml = (text: string): string =>
  printable(text)
    .replace(/[\p{Surrogate}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)

function totals(outcomes: readonly Outcome[]): string {
  const { failed, error, skipped } = tally(outcomes)
  const seconds = outcomes.reduce((sum, outcome) => sum + outcome.seconds, 0)
  return `tests="${outcomes.length}" failures="${failed}" errors="${error}" skipped="${skipped}" time="${seconds.toFixed(3)}"`
}

function testCase(outcome: Outcome): string {
  const { result, consumer, provider, file, request, seconds } = outcome
  const details = detailsOf(outcome)
  const text = [...(request ? [request] : []), ...details].map(xml).join('\n')
  const group = consumer === undefined ? file : `${consumer} - ${provider}`
  const start = `    <testcase name="${xml(titleOf(outcome))}" classname="${xml(group)}" time="${seconds.toFixed(3)}"`
  if (result === 'passed') return details.length ? `${start}><system-out>${text}</system-out></testcase>` : `${start}/>`
  const element = ELEMENTS[result]
  return `${start}><${element} message="${xml(details[0] ?? '')}">${text}</${element}></testcase>`
}

/** CI fails a build on any failure or error in the report, so a pending one goes in as skipped, with its details. */
function asJunitSeesIt(outcome: Outcome): Outcome {
  if (!isPendingFailure(outcome)) return outcome
  return { ...outcome, result: 'skipped', reason: `pending: ${outcome.reason ?? 'it failed'}` }
}

/** One test suite per file. */
export function junitReport(command: string, found: readonly Outcome[]): string {
  const outcomes = found.map(asJunitSeesIt)
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="pacthost ${command}" ${totals(outcomes)}>`,
    ...[...groupBy(outcomes, ({ file }) => file)].flatMap(([file, cases]) => [
      `  <testsuite name="${xml(file)}" ${totals(cases)}>`,
      ...cases.map(testCase),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n')
}
