// What `verify` and `compare` share: their filters, and printing and saving what they find.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Command } from 'commander'
import { checkFiles } from '../verify/check-files.ts'
import type { Filters } from '../verify/filters.ts'
import { type Check, type Outcome, succeeded } from '../verify/outcome.ts'
import { jsonReport, junitReport, outcomeLines, summaryLines } from '../verify/reports.ts'
import { addSettings, repeatable, type SettingFlags, settingsOf } from './flags.ts'
import { readLocalFiles } from './local-files.ts'
import { printLine } from './output.ts'

export interface CheckFlags extends Filters, SettingFlags {
  readonly junit?: string
  readonly json?: string
}

export const addCheckFlags = (command: Command): Command =>
  addSettings(command, ['extension'])
    .argument('<PATH...>')
    .optionsGroup('Filters:')
    .option('-c, --filter-consumer <NAME>', "Only this consumer's interactions; repeatable", repeatable)
    .option('--filter-provider <NAME>', "Only this provider's interactions; repeatable", repeatable)
    .option('--filter-description <REGEX>', 'Only interactions whose description matches; repeatable', repeatable)
    .option('--filter-state <REGEX>', 'Only interactions with a state that matches; repeatable', repeatable)
    .option('--filter-no-state', 'Only interactions without a state, or also those with --filter-state')
    .optionsGroup('Reports:')
    .option('--junit <FILE>', 'Write a JUnit XML report')
    .option('--json <FILE>', 'Write a JSON report')

function save(path: string, report: string): void {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, report)
}

export async function runChecks(command: string, paths: string[], flags: CheckFlags, check: Check): Promise<void> {
  const files = await readLocalFiles(paths, settingsOf(flags).extension)
  const outcomes: Outcome[] = []
  for await (const outcome of checkFiles({ ...files, name: paths.join(', ') }, flags, check)) {
    outcomeLines(outcome, outcomes.at(-1)).forEach(printLine)
    outcomes.push(outcome)
  }
  summaryLines(outcomes).forEach(printLine)
  if (flags.junit !== undefined) save(flags.junit, junitReport(command, outcomes))
  if (flags.json !== undefined) save(flags.json, jsonReport(command, outcomes))
  if (!succeeded(outcomes)) process.exitCode = 1
}
