// Answers from an OpenAPI document, once no contract has.
import { BudgetError, stepsLeft } from '../../../base/budget.ts'
import { memo } from '../../../base/memo.ts'
import type { Comparison, Mismatch } from '../../../contract/comparison.ts'
import type { ActualRequest } from '../../../contract/exchange.ts'
import type { DocumentedInteraction } from '../../../contract/interaction.ts'
import { NONE } from '../../../contract/interaction.ts'
import type { Route } from '../../../formats/outline.ts'
import { compareRequest } from '../../../matching/request.ts'
import { branchOf } from '../../../storage/branch.ts'
import { byConcreteness, matchPath, parsePathTemplate } from '../../../syntax/http/path-template.ts'
import { type Entry, interactionOf, RouteIndex } from '../../indexes/route-index.ts'
import type { View } from '../../view.ts'
import type { Miss, NearMiss } from '../explain.ts'
import type { Hit } from '../hit.ts'
import { chosenCount } from '../rank.ts'
import { exclusionOf, hasMethod, type Selection } from '../selection.ts'
import { type Pick, pickResponse, statesChosenIn } from './pick.ts'

const templateOf = memo(({ path }: Route) => parsePathTemplate(path))

/** It has an entry for each operation. Undefined when the view has no document. */
export const documentIndexOf = memo(({ files }: View) =>
  files.some(({ outline }) => outline.format.isDocument) ? new RouteIndex(files, 'documents') : undefined,
)

/** The operations that have the request's path, whatever their method and the selection. */
export function operationsAt(index: RouteIndex, request: ActualRequest): Entry[] {
  const offered = new Set([index.byExample(request), ...index.byPattern(request)].flat())
  return [...offered].filter(({ route }) => matchPath(templateOf(route), request.path))
}

const byPath = (a: Entry, b: Entry): number => byConcreteness(templateOf(a.route), templateOf(b.route))

function byPlace(a: Entry, b: Entry): number {
  if (a.file === b.file) return a.route.position - b.route.position
  const isOfBranch = ({ file }: Entry): number => Number(branchOf(file.key) !== undefined)
  return isOfBranch(b) - isOfBranch(a) || (a.file.key < b.file.key ? -1 : 1)
}

/** The most concrete of those that may answer: several only where their paths are alike. */
function candidatesAmong(entries: readonly Entry[], request: ActualRequest, selection: Selection): Entry[] {
  const { states } = selection
  const ordered = entries
    .filter((entry) => hasMethod(entry, request.method) && !exclusionOf(entry, selection))
    .sort((a, b) => byPath(a, b) || chosenCount(b.route, states) - chosenCount(a.route, states) || byPlace(a, b))
  return ordered.filter((entry) => byPath(entry, ordered[0] as Entry) === 0)
}

const responsesOf = (entry: Entry): readonly DocumentedInteraction[] =>
  interactionOf(entry)?.documented?.operation.responses() ?? NONE

interface Tried extends Pick {
  readonly comparison: Comparison
}

/** Undefined when none of `entries` has the request's method within the selection. */
export function chooseInDocuments(
  entries: readonly Entry[],
  request: ActualRequest,
  selection: Selection,
): Hit | Miss | undefined {
  const tried: Tried[] = []
  for (const entry of candidatesAmong(entries, request, selection)) {
    const pick = pickResponse(responsesOf(entry), request, selection)
    if (!pick) continue
    const own = compareRequest(pick.interaction.request, request)
    if (stepsLeft() < 0) throw new BudgetError()
    const mismatches = [...(pick.refusal ? [pick.refusal] : NONE), ...own.mismatches, ...pick.mismatches]
    const one = { ...pick, comparison: { ...own, mismatches } }
    if (!mismatches.length) return hitOf(one, entries, request, selection)
    tried.push(one)
  }
  if (!tried.length) return undefined
  tried.sort((a, b) => a.comparison.mismatches.length - b.comparison.mismatches.length)
  const overlooked = selection.lenient ? tried.find(({ refusal }) => !refusal) : undefined
  if (overlooked) return hitOf(overlooked, entries, request, selection)
  const closest = tried.slice(0, 3).map(({ interaction, comparison }) => ({ interaction, ...comparison }))
  return { result: 'miss', closest, unserved: NONE }
}

function hitOf(tried: Tried, entries: readonly Entry[], request: ActualRequest, selection: Selection): Hit {
  const { interaction, comparison, status, mediaType } = tried
  const others = entries.filter(({ route }) => !interaction.states.some(({ name }) => route.states.includes(name)))
  const isInChosenState = statesChosenIn(interaction, selection.states) > 0
  const ownChosen = isInChosenState ? NONE : inChosenStates(interaction.documented.operation.responses(), selection)
  const passedOver = [
    ...ownChosen.map((one) => passed(one, 'header', 'Prefer', 'asks for another response')),
    ...(isInChosenState ? NONE : passedOverAmong(others, request, selection, 'another operation')),
  ]
  return {
    result: 'hit',
    interaction,
    comparison,
    passedOver,
    fitting: { status, mediaType, accept: request.header('accept') },
  }
}

/** The responses in a chosen state, when `winner` answers in place of their operations. */
export function passedOverAmong(
  entries: readonly Entry[],
  request: ActualRequest,
  selection: Selection,
  winner: string,
): NearMiss[] {
  return entries
    .filter((entry) => hasMethod(entry, request.method) && !exclusionOf(entry, selection))
    .filter(({ route }) => chosenCount(route, selection.states) > 0)
    .flatMap((entry) => inChosenStates(responsesOf(entry), selection))
    .map((one) => passed(one, 'path', '', `belongs to ${winner}, which comes first`))
}

const inChosenStates = (responses: readonly DocumentedInteraction[], { states }: Selection): DocumentedInteraction[] =>
  responses.filter((one) => statesChosenIn(one, states) > 0)

const passed = (
  interaction: DocumentedInteraction,
  part: Mismatch['part'],
  path: string,
  reason: string,
): NearMiss => ({
  interaction,
  mismatches: [{ part, path, expected: null, actual: null, reason }],
})
