// The problems of many files, in the order in which a person should read them.
import { groupBy } from '../base/groups.ts'
import { WARNING_KIND_NAMES, WARNING_KINDS, type WarningKind } from '../base/warning-kinds.ts'
import type { Problem } from '../contract/interaction.ts'
import type { Settings } from '../settings/table.ts'

export interface FileProblems {
  /** Its key or its path, as the reader knows it. */
  readonly file: string
  readonly problems: readonly Problem[]
}

interface Reported {
  readonly file: string
  readonly place: string
  readonly message: string
}

export interface ReportedWarning extends Reported {
  readonly kind: WarningKind
  readonly changesAnswer: boolean
}

export interface Report {
  readonly errors: readonly Reported[]
  /** By kind, those that change an answer first. */
  readonly warnings: readonly ReportedWarning[]
  /** How many warnings are left out. */
  readonly silenced: number
}

export interface WarningGroup {
  readonly kind: WarningKind
  readonly changesAnswer: boolean
  readonly explanation: string
  readonly warnings: readonly ReportedWarning[]
}

export type ReportSettings = Pick<Settings, 'silence' | 'globalResponseTemplating'>

/** Files are read without the settings, so a reader gives the warnings for each value of one that matters. */
export const trueUnder = (
  { globalResponseTemplating: isOn }: ReportSettings,
  problems: readonly Problem[],
): Problem[] => problems.filter((one) => one.severity === 'error' || (one.ifGlobalTemplating ?? isOn) === isOn)

export function reportOf(files: readonly FileProblems[], settings: ReportSettings): Report {
  const { silence } = settings
  const errors: Reported[] = []
  const all: ReportedWarning[] = []
  for (const { file, problems } of files) {
    for (const problem of trueUnder(settings, problems)) {
      const reported = { file, place: problem.place, message: problem.message }
      if (problem.severity === 'error') errors.push(reported)
      else all.push({ kind: problem.kind, changesAnswer: WARNING_KINDS[problem.kind].changesAnswer, ...reported })
    }
  }
  const warnings = groupByKind(all).flatMap((group) => (silence.includes(group.kind) ? [] : group.warnings))
  return { errors, warnings, silenced: all.length - warnings.length }
}

/** In the order of the table of kinds. */
export function groupByKind(warnings: readonly ReportedWarning[]): WarningGroup[] {
  const groups = groupBy(warnings, ({ kind }) => kind)
  return WARNING_KIND_NAMES.flatMap((kind) => {
    const own = groups.get(kind)
    return own ? [{ kind, ...WARNING_KINDS[kind], warnings: own }] : []
  })
}

/** Such as `shadowed 3, unused-rule 12`. */
export const tallyOf = (groups: readonly WarningGroup[]): string =>
  groups.map(({ kind, warnings }) => `${kind} ${warnings.length}`).join(', ')
