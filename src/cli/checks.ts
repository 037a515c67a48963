// What `verify` and `compare` share: their filters, and printing and saving what they find.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Command } from 'commander'
import { checkFiles, type Finding, type Subject } from '../verify/check-files.ts'
import type { Filters } from '../verify/filters.ts'
import { type Checks, type Outcome, succeeded } from '../verify/outcome.ts'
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
    .argument('[PATH...]')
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

/** Sums up, saves the reports and sets the exit code. */
export function finishChecks(command: string, outcomes: readonly Outcome[], flags: CheckFlags): void {
  summaryLines(outcomes).forEach(printLine)
  if (flags.junit !== undefined) save(flags.junit, junitReport(command, outcomes))
  if (flags.json !== undefined) save(flags.json, jsonReport(command, outcomes))
  if (!succeeded(outcomes)) process.exitCode = 1
}

/** `name` is what to call the subjects together. What `publish` gives is reported with the rest. */
export async function runChecks(
  command: string,
  { name, subjects }: { readonly name: string; readonly subjects: readonly Subject[] },
  flags: CheckFlags,
  publish?: (findings: readonly Finding[]) => Promise<Outcome[]>,
): Promise<void> {
  const findings: Finding[] = []
  function show(finding: Finding): void {
    outcomeLines(finding.outcome, findings.at(-1)?.outcome, finding.subject?.notices).forEach(printLine)
    findings.push(finding)
  }
  for await (const finding of checkFiles(name, subjects, flags)) show(finding)
  for (const outcome of (await publish?.(findings)) ?? []) show({ outcome })
  const outcomes = findings.map(({ outcome }) => outcome)
  finishChecks(command, outcomes, flags)
}

export async function checkPaths(command: string, paths: string[], flags: CheckFlags, checks: Checks): Promise<void> {
  const { catalog, pathOf } = await readLocalFiles(paths, settingsOf(flags).extension)
  const subjects = catalog.files.map((state) => ({ name: pathOf(state.key), state, checks }))
  await runChecks(command, { name: paths.join(', '), subjects }, flags)
}
