// One request's comparisons with the interactions that the indexes offer.

import { memo } from '../../base/memo.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import type { Route } from '../../formats/outline.ts'
import { pathFault } from '../../matching/path.ts'
import { ClueIndex } from '../indexes/clues/clue-index.ts'
import { type Entry, interactionOf } from '../indexes/route-index.ts'
import type { View } from '../view.ts'
import { compareCandidate } from './compare-candidate.ts'
import { inScenario } from './in-scenario.ts'
import { type Compared, cannotBeat, chosenCount } from './rank.ts'
import { exclusionOf, hasMethod, type Selection } from './selection.ts'

/** Entries that a path leads to, as an index keeps them. */
type Group = readonly Entry[]

/** Up to this many are quicker to compare than to look up. */
const FEW = 8
/** How many of a group are compared, whatever their clues, to explain a miss. */
const MOST_EXPLAINED = 24

const clueIndexOf = memo((group: Group) => new ClueIndex(group, (entry) => interactionOf(entry)?.request))

export class Search {
  readonly matches: Compared[] = []
  readonly failed: Compared[] = []
  /** Candidates whose interaction turned out to be broken. */
  readonly broken: Entry[] = []
  private readonly groups: Group[] = []
  private readonly offered = new Set<Entry>()
  private readonly view: View
  private readonly request: ActualRequest
  private readonly selection: Selection

  constructor(view: View, request: ActualRequest, selection: Selection) {
    this.view = view
    this.request = request
    this.selection = selection
  }

  /** All that the path leads to, whatever their method and the selection; the likelier first. */
  get entries(): Entry[] {
    const others = this.groups.flatMap((group) => group.filter((entry) => !this.offered.has(entry)))
    return [...this.offered, ...others]
  }

  /** Compares those of the group that may match and may win. */
  consider(group: Group): void {
    const { states } = this.selection
    this.groups.push(group)
    const candidates = this.isCrowded(group) ? clueIndexOf(group).candidates(this.request) : group
    for (const entry of states.length ? inChosenStatesFirst(candidates, states) : candidates) this.offer(entry)
  }

  /** The `wanted` entries that do not match, with the likest of those that their clues ruled out. */
  failuresAmong(wanted: (one: { readonly route: Route }) => boolean): Compared[] {
    const likeness = new Map<Route, number>()
    for (const group of this.groups) {
      const relevant = group.filter((entry) => wanted(entry) && this.isEligible(entry))
      if (relevant.length > 1 && (group.length <= FEW || this.isCrowded(group))) {
        for (const [{ route }, score] of clueIndexOf(group).likeness(this.request)) likeness.set(route, score)
        relevant.sort((a, b) => (likeness.get(b.route) ?? 0) - (likeness.get(a.route) ?? 0))
      }
      let explained = 0
      for (const entry of relevant) {
        if (!this.hasPath(entry)) continue
        this.offer(entry)
        if (++explained === MOST_EXPLAINED) break
      }
    }
    return this.failed.filter(wanted).map((one) => ({ ...one, likeness: likeness.get(one.route) }))
  }

  private offer(entry: Entry): void {
    if (this.offered.has(entry)) return
    this.offered.add(entry)
    if (this.isEligible(entry)) this.compare(entry)
  }

  private compare(entry: Entry): void {
    const { route } = entry
    const interaction = interactionOf(entry)
    const [match] = this.matches
    if (!interaction) this.broken.push(entry)
    else if (!match || !cannotBeat(match, { route, interaction }, this.selection.states)) {
      const compared = inScenario(compareCandidate(route, interaction, this.request), this.view, this.selection)
      if (compared.comparison.mismatches.length) this.failed.push(compared)
      else this.matches.push(compared)
    }
  }

  private hasPath(entry: Entry): boolean {
    const interaction = interactionOf(entry)
    return interaction !== undefined && pathFault(interaction.request.path, this.request) === undefined
  }

  private isEligible(entry: Entry): boolean {
    return hasMethod(entry, this.request.method) && this.view.serves(entry.file) && !exclusionOf(entry, this.selection)
  }

  /** Clues are read from every file of the group, which is waste when a selector leaves only a few. */
  private isCrowded(group: Group): boolean {
    if (group.length <= FEW) return false
    let eligible = 0
    return group.some((entry) => this.isEligible(entry) && ++eligible > FEW)
  }
}

/** A match in a chosen state spares the comparison with all the others. */
function inChosenStatesFirst(entries: Group, chosen: readonly string[]): Group {
  const inChosen = entries.filter(({ route }) => chosenCount(route, chosen) > 0)
  return inChosen.length ? [...inChosen, ...entries] : entries
}
