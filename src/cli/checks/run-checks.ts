// The frame of `verify` and `compare`: read the files, judge each interaction, print, and write the reports.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { counted } from '../../base/words.ts'
import type { FileState } from '../../catalog/file-state.ts'
import { isError } from '../../catalog/problems.ts'
import type { Identity } from '../../contract/interaction.ts'
import { reviewFile } from '../../lint/review.ts'
import { branchOf } from '../../storage/branch.ts'
import { printLine } from '../output.ts'
import type { Input, Option } from '../support/command.ts'
import { readLocalFiles } from '../support/local-files.ts'
import { FILTER_OPTIONS, filterOf } from './filters.ts'
import {
  type Check,
  detailsOf,
  isPendingFailure,
  type Outcome,
  tally,
  titleOf,
  type Verdict,
  wentWrong,
} from './outcome.ts'
import { jsonReport, junitReport } from './reports.ts'

export const CHECK_OPTIONS: Readonly<Record<string, Option>> = {
  ...FILTER_OPTIONS,
  junit: { placeholder: 'FILE', help: 'Write a JUnit XML report' },
  json: { placeholder: 'FILE', help: 'Write a JSON report' },
}

const skipped = (reason: string): Verdict => ({ result: 'skipped', reason })

async function* outcomesOf(
  state: FileState,
  file: string,
  selects: (one: Identity) => boolean,
  check: Check,
): AsyncGenerator<Outcome> {
  const branch = branchOf(state.key)
  if (branch) {
    yield {
      file,
      description: 'the file',
      seconds: 0,
      ...skipped(`it belongs to the branch ${branch}; name it or its folder to check it`),
    }
    return
  }
  // No filter hides these: what cannot be read might have been selected.
  const { problems } = reviewFile(state)
  for (const problem of problems) {
    if (!isError(problem) && !problem.leavesOut && state.served) continue
    const result = isError(problem) ? 'error' : 'skipped'
    yield { file, description: problem.place || 'the file', seconds: 0, result, reason: problem.message }
  }
  const about = (
    { description, consumer, provider, states, pending, comments }: Identity,
    seconds: number,
  ): Omit<Outcome, 'result'> => ({
    file,
    description,
    consumer,
    provider,
    states: states.map(({ name }) => name),
    ...(pending && { pending }),
    ...(comments && { comments }),
    seconds,
  })
  const { interactions = [], messages = [] } = state.served?.peek() ?? {}
  for (const interaction of interactions.filter(selects)) {
    const start = Date.now()
    const verdict = await check(interaction, problems)
    yield { ...about(interaction, (Date.now() - start) / 1000), ...verdict }
  }
  for (const message of messages.filter(selects))
    yield { ...about(message, 0), ...skipped('it is a message, not HTTP') }
}

function print(outcome: Outcome, previous: Outcome | undefined): void {
  const { file, result, request } = outcome
  if (file !== previous?.file) printLine(file)
  const sent = request && request !== outcome.description ? ` (${request})` : ''
  printLine(`  ${result.padEnd(8)}${titleOf(outcome)}${sent}${outcome.pending ? ' [pending]' : ''}`)
  for (const line of detailsOf(outcome)) printLine(`            ${line}`)
}

function save(path: string | undefined, report: () => string): void {
  if (path === undefined) return
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, report())
}

/** Gives the exit code: 0 only when something was checked, and all that went wrong is pending. */
export async function runChecks(command: string, input: Input, check: Check): Promise<number> {
  const { catalog, pathOf } = await readLocalFiles(input.paths, input.settings.extension)
  const selects = filterOf(input, catalog)
  const outcomes: Outcome[] = []
  const note = (outcome: Outcome): void => {
    print(outcome, outcomes.at(-1))
    outcomes.push(outcome)
  }
  for (const state of catalog.files)
    for await (const outcome of outcomesOf(state, pathOf(state.key), selects, check)) note(outcome)
  if (outcomes.every(({ result }) => result === 'skipped')) {
    const filtered = Object.keys(FILTER_OPTIONS).some(input.has)
      ? 'the filters select no interaction'
      : 'there is no interaction'
    const reason = outcomes.length ? 'everything was skipped' : filtered
    note({ file: input.paths.join(', '), description: 'nothing was checked', seconds: 0, result: 'error', reason })
  }

  const counts = tally(outcomes)
  printLine(
    `${counts.passed} passed, ${counts.failed} failed, ${counted(counts.error, 'error')}, ${counts.skipped} skipped`,
  )
  const pendingFailures = outcomes.filter(isPendingFailure).length
  if (pendingFailures) printLine(`${pendingFailures} of these went wrong while pending, which does not fail the run`)
  const success = outcomes.filter(wentWrong).every(isPendingFailure)
  save(input.one('junit'), () => junitReport(command, outcomes))
  save(input.one('json'), () => jsonReport(command, success, outcomes))
  return success ? 0 : 1
}
