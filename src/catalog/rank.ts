// The order among interactions that all match. Each comparator is negative when `a` comes first.
import { withoutBranch } from '../contract/branch.ts'
import type { Comparison } from '../contract/comparison.ts'
import { DEFAULT_PRIORITY, type Interaction } from '../contract/interaction.ts'
import type { LimitError } from '../contract/limits.ts'
import type { Route } from '../formats/outline.ts'
import { isCompared } from '../matching/headers.ts'

export interface Candidate {
  readonly route: Route
  readonly interaction: Interaction
}

export interface Compared extends Candidate {
  readonly comparison: Comparison
  /** The limit that left the comparison undecided. */
  readonly refusal?: LimitError
}

/** The more chosen states the better, and then the fewer others. */
function stateScore({ states }: Route, chosen: readonly string[]): number {
  let shared = 0
  for (const state of states) if (chosen.includes(state)) shared++
  return shared && shared + shared / (states.length + 1)
}

function asks({ request }: Interaction): number {
  let count = request.query.length + (request.body && request.body.value.kind !== 'empty' ? 1 : 0)
  for (const header of request.headers) if (isCompared(header)) count++
  return count
}

const succeeds = ({ response }: Interaction): number => Number(response.status.value < 300)

export const byState = (a: Candidate, b: Candidate, chosen: readonly string[]): number =>
  chosen.length && stateScore(b.route, chosen) - stateScore(a.route, chosen)

const byPriority = (a: Candidate, b: Candidate): number =>
  (a.interaction.priority ?? DEFAULT_PRIORITY) - (b.interaction.priority ?? DEFAULT_PRIORITY)

/** WireMock prefers the mapping that it loaded last, an order that is defined only within one list of one file. */
export function supersedes(later: Candidate, earlier: Candidate): boolean {
  const [a, b] = [later.interaction, earlier.interaction]
  return (
    a.list !== undefined &&
    a.list === b.list &&
    a.file === b.file &&
    a.position > b.position &&
    !byPriority(later, earlier)
  )
}

/** The part of the order that is known before the request is compared. */
export const byContract = (a: Candidate, b: Candidate, chosen: readonly string[]): number =>
  byState(a, b, chosen) ||
  byPriority(a, b) ||
  a.route.pathKind - b.route.pathKind ||
  asks(b.interaction) - asks(a.interaction)

export const byRank = (a: Compared, b: Compared, chosen: readonly string[]): number =>
  byContract(a, b, chosen) ||
  b.comparison.equal - a.comparison.equal ||
  succeeds(b.interaction) - succeeds(a.interaction) ||
  byPlace(a.interaction, b.interaction)

function byPlace(a: Interaction, b: Interaction): number {
  if (a.file === b.file) return a.position - b.position
  const [first, second] = [withoutBranch(a.file), withoutBranch(b.file)]
  return (first === second ? a.file < b.file : first < second) ? -1 : 1
}

/** The order among interactions that do not match. */
export const byCloseness = (a: Compared, b: Compared, chosen: readonly string[]): number =>
  a.comparison.mismatches.length - b.comparison.mismatches.length ||
  byState(a, b, chosen) ||
  b.comparison.equal - a.comparison.equal ||
  byRank(a, b, chosen)
