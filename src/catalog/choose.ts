import type { ActualRequest } from '../contract/exchange.ts'
import { PathKind } from '../formats/outline.ts'
import { withBudget } from '../matching/budget.ts'
import { compareCandidate } from './compare-candidate.ts'
import { explainMiss, type Miss, type NearMiss } from './explain.ts'
import { byCloseness, byContract, byRank, byState, type Candidate, type Compared, supersedes } from './rank.ts'
import { type Entry, interactionOf } from './route-index.ts'
import { exclusionOf, hasMethod, type Selection } from './selection.ts'
import type { View } from './view.ts'

/** A lenient hit has mismatches: those that were overlooked. */
export interface Hit extends Pick<Compared, 'interaction' | 'comparison'> {
  readonly result: 'hit'
  /** Interactions in a chosen state, with the request's method and path, that did not match while this one did. */
  readonly passedOver: readonly NearMiss[]
}

/** Finds the interaction that answers `request`, or explains why none does. May throw `LimitError`. */
export const choose = (view: View, request: ActualRequest, selection: Selection): Hit | Miss =>
  withBudget(() => decide(view, request, selection))

/** The candidates so far. Each of them is in `entries`, and those that were compared also in one of the others. */
interface Search {
  readonly entries: Entry[]
  readonly matches: Compared[]
  readonly failed: Compared[]
}

function consider(
  found: readonly Entry[],
  view: View,
  request: ActualRequest,
  selection: Selection,
  search: Search,
): void {
  const { entries, matches, failed } = search
  for (const entry of found) {
    entries.push(entry)
    if (!hasMethod(entry, request.method) || !view.serves(entry.file) || exclusionOf(entry, selection)) continue
    const { route } = entry
    const interaction = interactionOf(entry)
    if (!interaction || (matches[0] && cannotBeat(matches[0], { route, interaction }, selection.states))) continue
    const compared = compareCandidate(route, interaction, request)
    if (compared.comparison.mismatches.length) failed.push(compared)
    else matches.push(compared)
  }
}

function decide(view: View, request: ActualRequest, selection: Selection): Hit | Miss {
  const { states } = selection
  const search: Search = { entries: [], matches: [], failed: [] }
  const { entries, matches, failed } = search
  for (const index of view.indexes) consider(index.byExample(request), view, request, selection, search)
  // Only a chosen state, or the order among stubs, can put a pattern before a literal path.
  if (matches[0]?.route.pathKind !== PathKind.literal || states.length || view.hasStubs) {
    for (const index of view.indexes) consider(index.byPattern(request), view, request, selection, search)
  }
  let best = matches.length > 1 ? bestOf(matches, states) : matches[0]
  if (best && !failed.length) return hitOf(best)

  // An interaction that might have matched, and would then have won, must not be passed over in silence.
  const doubtful = failed.filter((one) => isUndecided(one) && !(best && cannotBeat(best, one, states)))
  for (const { refusal } of doubtful) if (refusal) throw refusal
  if (doubtful.length) return explainMiss(view, request, selection, entries, doubtful)
  if (!best && selection.lenient) {
    best = failed.filter(hasPath).sort((a, b) => byState(a, b, states) || byCloseness(a, b, states))[0]
  }
  if (!best) return explainMiss(view, request, selection, entries, failed)
  const winner = best
  const passedOver = failed.filter((one) => hasPath(one) && chosenCount(one, states) > chosenCount(winner, states))
  if (passedOver.length && selection.strict) return explainMiss(view, request, selection, entries, passedOver)
  const nearMisses = passedOver.map(({ interaction, comparison }) => ({
    interaction,
    mismatches: comparison.mismatches,
  }))
  return { ...hitOf(best), passedOver: nearMisses }
}

const chosenCount = ({ route }: Candidate, chosen: readonly string[]): number =>
  route.states.filter((state) => chosen.includes(state)).length

const hitOf = ({ interaction, comparison }: Compared): Hit => ({
  result: 'hit',
  interaction,
  comparison,
  passedOver: [],
})

/** In a list of mappings one may supersede another, whatever their rank. */
const cannotBeat = (match: Candidate, other: Candidate, states: readonly string[]): boolean =>
  match.interaction.list === undefined && other.interaction.list === undefined && byContract(match, other, states) < 0

function bestOf(matches: readonly Compared[], states: readonly string[]): Compared | undefined {
  const latestFirst = matches.toSorted((a, b) => b.interaction.position - a.interaction.position)
  const standing = latestFirst.filter(
    (one) => one.interaction.list === undefined || !latestFirst.some((other) => supersedes(other, one)),
  )
  return standing.sort((a, b) => byRank(a, b, states))[0]
}

const isUndecided = ({ comparison }: Compared): boolean => comparison.mismatches.every(({ undecided }) => undecided)

const hasPath = ({ comparison }: Compared): boolean => comparison.mismatches.every(({ part }) => part !== 'path')
