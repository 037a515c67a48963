import { BudgetError, MATCHING_STEPS, withBudget } from '../../base/budget.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { NONE } from '../../contract/interaction.ts'
import { PathKind, type Route } from '../../formats/outline.ts'
import { tryCompileRegex } from '../../syntax/regex/regex.ts'
import type { Entry } from '../indexes/route-index.ts'
import type { View } from '../view.ts'
import { chooseInDocuments, documentIndexOf, operationsAt, passedOverAmong } from './documents/choose.ts'
import { isClaimed } from './documents/claims.ts'
import { explainMiss, type Miss, nearMissOf } from './explain.ts'
import type { Hit } from './hit.ts'
import { bestOf, byCloseness, byState, type Compared, cannotBeat, chosenCount, outranks } from './rank.ts'
import { Search } from './search.ts'
import { hasMethod, type Selection } from './selection.ts'

export type { Hit }

/** Finds the interaction that answers `request`, or explains why none does. May throw `LimitError` or `BudgetError`. */
export const choose = (view: View, request: ActualRequest, selection: Selection): Hit | Miss =>
  withBudget(() => decide(view, request, selection))

function decide(view: View, request: ActualRequest, selection: Selection): Hit | Miss {
  const search = searchFor(view, request, selection)
  const found = amongContracts(request, selection, search)
  if (!Array.isArray(found))
    return selection.states.length ? passingOverDocuments(found, view, request, selection) : found
  const documents = documentIndexOf(view)
  const { entries } = search
  if (!documents) return explainMiss(view, request, selection, entries, found)
  const operations = operationsAt(documents, request)
  if (isClaimed(entries, view, request, selection)) {
    const outranked = operations.find((entry) => hasMethod(entry, request.method))?.file.key
    return { ...explainMiss(view, request, selection, entries, found), outranked }
  }
  return (
    chooseInDocuments(operations, request, selection) ??
    explainMiss(view, request, selection, [...entries, ...operations], found, [documents])
  )
}

/** A contract answers although a response of a document is in a chosen state. */
function passingOverDocuments(hit: Hit, view: View, request: ActualRequest, selection: Selection): Hit {
  const documents = documentIndexOf(view)
  if (!documents) return hit
  const ofDocuments = passedOverAmong(operationsAt(documents, request), request, selection, 'a contract')
  return { ...hit, passedOver: [...hit.passedOver, ...ofDocuments] }
}

/** The hit, or else the closest of the interactions that were compared. */
function amongContracts(request: ActualRequest, selection: Selection, search: Search): Hit | Compared[] {
  const { states } = selection
  const best = bestOf(search.matches, states)
  refuseIfUndecided(search.failed, best, states)
  if (!best) {
    const failed = closestFailures(search, states)
    const overlooked = selection.lenient ? failed.find((one) => hasPath(one) && isInTurn(one)) : undefined
    return overlooked ? hitOf(overlooked, NONE) : failed
  }
  if (search.broken.some((entry) => outranks(entry.route, best, states) && mayHavePath(entry, request))) {
    return closestFailures(search, states)
  }
  return hitOf(best, passedOverFor(best, search, states))
}

function searchFor(view: View, request: ActualRequest, selection: Selection): Search {
  const search = new Search(view, request, selection)
  for (const index of view.indexes) search.consider(index.byExample(request))
  // Only a chosen state, or the order among stubs, can put a pattern before a literal path.
  if (search.matches[0]?.route.pathKind !== PathKind.literal || selection.states.length || view.hasPriorities) {
    for (const index of view.indexes) for (const group of index.byPattern(request)) search.consider(group)
  }
  return search
}

/** An interaction that might have matched, and would then have won, must not be passed over for a lesser one. */
function refuseIfUndecided(failed: readonly Compared[], best: Compared | undefined, states: readonly string[]): void {
  const undecided = failed.filter((one) => isUndecided(one) && !(best && cannotBeat(best, one, states)))
  for (const { refusal } of undecided) if (refusal) throw refusal
  if (!undecided[0]) return
  const name = JSON.stringify(undecided[0].interaction.description.slice(0, 200))
  throw new BudgetError(
    `Comparing the request with ${name} exceeds the limit of ${MATCHING_STEPS} steps (matchingSteps)`,
  )
}

/** Those in a chosen state first. */
function closestFailures(search: Search, states: readonly string[]): Compared[] {
  const inChosen = states.length ? search.failuresAmong(({ route }) => chosenCount(route, states) > 0) : NONE
  const others = search.failuresAmong(({ route }) => chosenCount(route, states) === 0)
  return [...inChosen, ...others].filter(isServed).sort((a, b) => byState(a, b, states) || byCloseness(a, b, states))
}

/** The closest first. */
function passedOverFor(best: Compared, search: Search, states: readonly string[]): readonly Compared[] {
  if (chosenCount(best.route, states) === states.length) return NONE
  return search
    .failuresAmong(({ route }) => fitsBetter(route, best.route, states))
    .filter((one) => hasPath(one) && isServed(one))
    .sort((a, b) => byCloseness(a, b, states))
}

/** A route is in more of the chosen states, or in one for which the winner has a state that was not chosen. */
function fitsBetter(route: Route, winner: Route, chosen: readonly string[]): boolean {
  const reached = chosenCount(winner, chosen)
  const addsOne = route.states.some((state) => chosen.includes(state) && !winner.states.includes(state))
  return addsOne && (reached < winner.states.length || reached < chosenCount(route, chosen))
}

const hitOf = ({ interaction, comparison, step }: Compared, passedOver: readonly Compared[]): Hit => ({
  result: 'hit',
  interaction,
  comparison,
  step,
  passedOver: passedOver.map(nearMissOf),
})

/** Of a broken interaction only the route is known. */
function mayHavePath({ route }: Entry, { path }: ActualRequest): boolean {
  return route.path === path || (route.pattern !== undefined && tryCompileRegex(route.pattern)?.matches(path) === true)
}

const isServed = ({ interaction }: Compared): boolean => interaction.leftOutBecause === undefined

const isUndecided = ({ comparison }: Compared): boolean => comparison.mismatches.every(({ undecided }) => undecided)

const hasPath = ({ comparison }: Compared): boolean => comparison.mismatches.every(({ part }) => part !== 'path')

const isInTurn = ({ comparison }: Compared): boolean => comparison.mismatches.every(({ part }) => part !== 'scenario')
