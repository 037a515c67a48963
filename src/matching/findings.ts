import { BudgetError, holdReserve, withBudget } from '../base/budget.ts'
import { LimitError } from '../base/limits.ts'
import { cut } from '../base/words.ts'
import type { Comparison, Departure, Mismatch, PartName } from '../contract/comparison.ts'
import { NONE } from '../contract/interaction.ts'
import type { Json } from '../syntax/json/value.ts'
import { formatPath } from '../syntax/json-path/value-path.ts'
import { excerpts } from './excerpt.ts'

const MOST_MISMATCHES = 20
const MOST_DEPARTURES = 1_000

/** What one comparison has found so far, and where it stands. */
export class Findings {
  /** Whether keys, parameters, elements and attributes that the contract does not name are allowed. */
  readonly extraKeys: boolean
  part: PartName = 'method'
  /** The name of the header, parameter or form field in hand, which stands in for the path. */
  name: string | undefined
  /** True where every value arrives as text, so that `42` is an integer. */
  textual = true
  readonly steps: (string | number)[] = []
  /** Nothing more can change the verdict or be reported, so walks may stop. */
  done = false
  equal = 0
  mismatches: Mismatch[] | undefined
  departures: Departure[] | undefined
  /** True inside `attempt`, where no mismatch is shown. */
  trying = false

  /** Whether a mismatch here settles a whole comparison, so that the rest of it only adds detail. */
  private readonly decides: boolean

  constructor(extraKeys: boolean, decides = false) {
    this.decides = decides
    this.extraKeys = extraKeys
  }

  /** Turns to a part, or to one named value of it. */
  enter(part: PartName, name?: string): void {
    this.part = part
    this.name = name
    this.textual = true
  }

  mismatch(expected: Json, actual: Json, reason: string, undecided = false): void {
    if (this.trying) this.done = true
    if (this.done) return
    const path = cut(this.name ?? (this.part === 'body' ? formatPath(this.steps) : ''))
    const shown = excerpts(expected, actual)
    const mismatch = { part: this.part, path, expected: shown[0], actual: shown[1], reason }
    if (this.decides) holdReserve(true)
    this.mismatches ??= []
    this.done = this.mismatches.push(undecided ? { ...mismatch, undecided } : mismatch) >= MOST_MISMATCHES
  }

  /** A mismatch one step below the place in hand. */
  mismatchAt(step: string | number, expected: Json, actual: Json, reason: string): void {
    this.steps.push(step)
    this.mismatch(expected, actual, reason)
    this.steps.pop()
  }

  departure(example: Json, actual: Json): void {
    this.departures ??= []
    if (this.departures.length < MOST_DEPARTURES) this.departures.push({ part: this.part, example, actual })
  }

  /** Runs a comparison for its verdict alone: one that fails leaves no trace. */
  attempt(compare: () => void): boolean {
    const { trying, done, equal } = this
    const depth = this.steps.length
    const departures = this.departures?.length ?? 0
    this.trying = true
    this.done = false
    try {
      compare()
      if (!this.done) return true
      this.equal = equal
      if (this.departures) this.departures.length = departures
      return false
    } finally {
      this.trying = trying
      this.done = done
      this.steps.length = depth
    }
  }
}

/** Runs one whole comparison within the budget of work. Throws `LimitError` only where the verdict hangs on it. */
export function comparing(extraKeys: boolean, compare: (found: Findings) => void): Comparison {
  const found = new Findings(extraKeys, true)
  try {
    withBudget(() => compare(found))
  } catch (error) {
    if (!(error instanceof BudgetError || (error instanceof LimitError && found.mismatches))) throw error
    found.mismatch(null, null, uncheckedReason(error), true)
  } finally {
    holdReserve(false)
  }
  return { mismatches: found.mismatches ?? NONE, departures: found.departures ?? NONE, equal: found.equal }
}

/** The reason of a mismatch that is undecided. */
export const uncheckedReason = (error: BudgetError | LimitError): string =>
  error instanceof LimitError
    ? `could not be checked: ${error.message}`
    : 'could not be checked within the work allowed for one request'
