// Finds the interactions that came closest, looking at a bounded number of them.
import type { Mismatch } from '../../contract/comparison.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import type { Interaction } from '../../contract/interaction.ts'
import { pathDistance } from '../indexes/nearby-paths.ts'
import { type Entry, interactionOf, type RouteIndex } from '../indexes/route-index.ts'
import { isError, type Unserved } from '../problems.ts'
import type { View } from '../view.ts'
import { compareCandidate } from './compare-candidate.ts'
import { byCloseness, type Compared } from './rank.ts'
import { exclusionOf, hasMethod, type Selection } from './selection.ts'

export interface NearMiss {
  readonly interaction: Interaction
  readonly mismatches: readonly Mismatch[]
  /** Set when it matches, but a selector or the state filter leaves it out. */
  readonly excludedBy?: ReturnType<typeof exclusionOf>
}

export interface Miss {
  readonly result: 'miss'
  readonly closest: readonly NearMiss[]
  /** Problems that may have kept the right interaction from being served. */
  readonly unserved: readonly Unserved[]
  /** The key of a document that has the request's method and path, but does not answer since a contract has them too. */
  readonly outranked?: string | undefined
}

const SHOWN = 3
const MOST_TRIED = 10
const MUCH_FURTHER = 0.16

export const nearMissOf = ({ interaction, comparison }: Compared): NearMiss => ({
  interaction,
  mismatches: comparison.mismatches,
})

/** `entries` are the index's candidates, and `failed` those of them that were already compared. */
export function explainMiss(
  view: View,
  request: ActualRequest,
  selection: Selection,
  entries: readonly Entry[],
  failed: readonly Compared[],
  otherIndexes: readonly RouteIndex[] = [],
): Miss {
  const served = entries.filter(({ file }) => view.serves(file))
  const compare = (entry: Entry): Compared[] => {
    const interaction = interactionOf(entry)
    const isServed = interaction && interaction.leftOutBecause === undefined
    return isServed ? [compareCandidate(entry.route, interaction, request)] : []
  }
  const distanceOf = ({ route, comparison }: Compared): number => {
    const differs = (name: string): boolean => comparison.mismatches.some(({ part }) => part === name)
    return distance(differs('path') ? route.path : undefined, differs('method'), request)
  }

  const compared = [...failed]
  const routeExists = failed.some((one) => distanceOf(one) === 0)
  if (!routeExists) {
    const eligible = (entry: Entry): boolean => view.serves(entry.file) && !exclusionOf(entry, selection)
    const otherMethods = served.filter((entry) => eligible(entry) && !hasMethod(entry, request.method))
    const nearby = [...view.indexes, ...otherIndexes]
      .flatMap((index) => index.near(request.path, eligible))
      .filter((entry) => !served.includes(entry))
    const likely = nearest(nearby, (entry) => distance(entry.route.path, !hasMethod(entry, request.method), request))
    for (const entry of [...otherMethods.slice(0, MOST_TRIED), ...likely]) compared.push(...compare(entry))
  }
  const closest = nearest(compared, distanceOf, (a, b) => byCloseness(a, b, selection.states)).map(nearMissOf)

  const excluded = served
    .filter((entry) => hasMethod(entry, request.method) && exclusionOf(entry, selection))
    .slice(0, MOST_TRIED)
    .flatMap((entry) =>
      compare(entry)
        .filter(({ comparison }) => !comparison.mismatches.length)
        .map(
          ({ interaction }): NearMiss => ({ interaction, mismatches: [], excludedBy: exclusionOf(entry, selection) }),
        ),
    )
  // A near miss within the selection is the likelier intent; failing one, the selection itself may be the mistake.
  const ordered = routeExists ? [...closest, ...excluded] : [...excluded, ...closest]
  return { result: 'miss', closest: ordered.slice(0, SHOWN), unserved: unserved(view, served, request) }
}

/** The nearest few, leaving out those that are much further than the first. */
function nearest<Item>(
  items: readonly Item[],
  distanceOf: (item: Item) => number,
  tie = (_a: Item, _b: Item): number => 0,
): Item[] {
  const ranked = items
    .map((item) => ({ item, far: distanceOf(item) }))
    .sort((a, b) => a.far - b.far || tie(a.item, b.item))
  return ranked
    .slice(0, SHOWN)
    .filter(({ far }) => far <= (ranked[0]?.far ?? 0) + MUCH_FURTHER)
    .map(({ item }) => item)
}

/** The right path with another method is nearer than any other path. */
const distance = (otherPath: string | undefined, otherMethod: boolean, request: ActualRequest): number =>
  (otherPath === undefined ? 0 : 1 + pathDistance(otherPath, request.path)) + (otherMethod ? 0.15 : 0)

function unserved(view: View, entries: readonly Entry[], request: ActualRequest): Miss['unserved'] {
  const lost = entries.filter((entry) => hasMethod(entry, request.method) && !interactionOf(entry))
  return [
    ...[...new Set(lost.map(({ file }) => file))].flatMap((file) =>
      file.contract.problems.filter(isError).map((problem) => ({ file: file.key, problem })),
    ),
    ...view.unserved.slice(0, SHOWN),
  ].slice(0, SHOWN)
}
