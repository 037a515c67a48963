// The order among interactions that all match. Each comparator is negative when `a` comes first.

import type { LimitError } from '../../base/limits.ts'
import type { Comparison } from '../../contract/comparison.ts'
import { lacksExample } from '../../contract/generator.ts'
import { DEFAULT_PRIORITY, type Interaction } from '../../contract/interaction.ts'
import type { ScenarioStep } from '../../contract/scenario.ts'
import type { Route } from '../../formats/outline.ts'
import { isSourceOf } from '../../formats/spring/neighbouring-files.ts'
import { isCompared } from '../../matching/headers.ts'
import { withoutBranch } from '../../storage/branch.ts'

export interface Candidate {
  readonly route: Route
  readonly interaction: Interaction
}

export interface Compared extends Candidate {
  readonly comparison: Comparison
  /** The limit that left the comparison undecided. */
  readonly refusal?: LimitError
  /** For one that may answer: its part in a scenario. */
  readonly step?: ScenarioStep | undefined
  /** For one that failed: how much of what sets it apart from others on its path the request has. */
  readonly likeness?: number | undefined
}

/** How many of the chosen states a route is in. */
export function chosenCount({ states }: Route, chosen: readonly string[]): number {
  let count = 0
  for (const state of states) if (chosen.includes(state)) count++
  return count
}

/** The more chosen states the better, and then the fewer others. */
function stateScore(route: Route, chosen: readonly string[]): number {
  const shared = chosenCount(route, chosen)
  return shared && shared + shared / (route.states.length + 1)
}

function asks({ request, scenario }: Interaction): number {
  let count = request.body && request.body.value.kind !== 'empty' ? 1 : 0
  if (scenario?.requires !== undefined) count++
  for (const parameter of request.query) if (!lacksExample(parameter)) count++
  for (const header of request.headers) if (isCompared(header)) count++
  return count
}

const succeeds = ({ response }: Interaction): number => Number(response.status.value < 300)

export const byState = (a: Candidate, b: Candidate, chosen: readonly string[]): number =>
  chosen.length && stateScore(b.route, chosen) - stateScore(a.route, chosen)

const byPriority = (a: Candidate, b: Candidate): number =>
  (a.interaction.priority ?? DEFAULT_PRIORITY) - (b.interaction.priority ?? DEFAULT_PRIORITY)

const isLeftOut = ({ interaction }: Candidate): number => Number(interaction.leftOutBecause !== undefined)

const byGeneration = (a: Interaction, b: Interaction): number =>
  Number(isSourceOf(a.file, b.file)) - Number(isSourceOf(b.file, a.file))

/** WireMock prefers the mapping that it loaded last, an order that is defined only within one list of one file. */
function withoutSuperseded(matches: readonly Compared[]): Compared[] {
  const kept = new Map<unknown, Compared>()
  for (const match of matches.toSorted((a, b) => a.interaction.position - b.interaction.position)) {
    const { list, file, priority = DEFAULT_PRIORITY } = match.interaction
    kept.set(list === undefined ? match : `${priority}\n${file}\n${list}`, match)
  }
  return [...kept.values()]
}

export function bestOf(matches: readonly Compared[], chosen: readonly string[]): Compared | undefined {
  if (matches.length <= 1) return matches[0]
  return withoutSuperseded(matches).reduce((best, one) => (byRank(one, best, chosen) < 0 ? one : best))
}

/** In a list of mappings one may supersede another, whatever their rank. */
export const cannotBeat = (match: Candidate, other: Candidate, chosen: readonly string[]): boolean =>
  match.interaction.list === undefined && other.interaction.list === undefined && byContract(match, other, chosen) < 0

/** Whether a route comes first whatever else is known of its interaction. */
export const outranks = (route: Route, match: Candidate, chosen: readonly string[]): boolean =>
  (stateScore(match.route, chosen) - stateScore(route, chosen) ||
    DEFAULT_PRIORITY - (match.interaction.priority ?? DEFAULT_PRIORITY) ||
    route.pathKind - match.route.pathKind) < 0

/** The part of the order that is known before the request is compared. A stub that is left out may ask for anything. */
const byContract = (a: Candidate, b: Candidate, chosen: readonly string[]): number =>
  byState(a, b, chosen) ||
  byPriority(a, b) ||
  a.route.pathKind - b.route.pathKind ||
  byGeneration(a.interaction, b.interaction) ||
  isLeftOut(b) - isLeftOut(a) ||
  asks(b.interaction) - asks(a.interaction)

const byRank = (a: Compared, b: Compared, chosen: readonly string[]): number =>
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
  (b.likeness ?? 0) - (a.likeness ?? 0) ||
  byRank(a, b, chosen)
