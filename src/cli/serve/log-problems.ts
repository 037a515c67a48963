// The problems that loading alone does not find, in so few lines that the mock's address stays on the screen.
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Log } from '../../base/log.ts'
import { counted, cut } from '../../base/words.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import type { FileState } from '../../catalog/file-state.ts'
import { describeProblem, isError, quickErrors } from '../../catalog/problems.ts'
import { lightProblems } from '../../lint/lint-catalog.ts'
import {
  type FileProblems,
  groupByKind,
  type Report,
  type ReportSettings,
  reportOf,
  tallyOf,
} from '../../lint/report.ts'

/** So many kinds get a line of their own, with an example. The others share one. */
const MOST_KINDS = 3

const reviewed = new WeakSet<FileState>()

/** What has not been logged yet, found a file at a time between requests. */
export async function newProblems(catalog: Catalog, settings: ReportSettings): Promise<Report> {
  const found: FileProblems[] = []
  for (const state of catalog.files) {
    if (reviewed.has(state)) continue
    reviewed.add(state)
    const logged = new Set(quickErrors(state).map(({ place }) => place))
    const problems = lightProblems(catalog, state).filter((one) => !isError(one) || !logged.has(one.place))
    found.push({ file: state.key, problems })
    await nextTurn()
  }
  return reportOf(found, settings)
}

export function logProblems({ errors, warnings }: Report, log: Log): void {
  for (const error of errors) log.error?.(describeProblem(error.file, error), { file: error.file })
  const groups = groupByKind(warnings)
  for (const { kind, warnings: own } of groups.slice(0, MOST_KINDS)) {
    const [first] = own
    if (!first) continue
    const lead = own.length > 1 ? `${kind} (1 of ${own.length})` : kind
    log.warn?.(`${lead}: ${describeProblem(first.file, { ...first, message: cut(first.message) })}`, {
      kind,
      count: own.length,
      file: first.file,
    })
  }
  if (warnings.length > Math.min(groups.length, MOST_KINDS)) {
    const others = groups.length > MOST_KINDS ? `Also ${tallyOf(groups.slice(MOST_KINDS))}. ` : ''
    log.warn?.(
      `${others}${counted(warnings.length, 'warning')} in all; pacthost lint lists them, and --silence KIND hides a kind`,
    )
  }
  for (const one of warnings) log.debug?.(describeProblem(one.file, one), { kind: one.kind, file: one.file })
}
