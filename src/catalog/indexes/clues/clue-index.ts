// Tells apart the interactions that share a path, such as the operations of GraphQL, SOAP or JSON-RPC.
import type { ActualRequest } from '../../../contract/exchange.ts'
import type { HttpRequest } from '../../../contract/interaction.ts'
import type { Clue } from './clue.ts'
import { ClueFinder, sourceKey } from './clue-finder.ts'
import { cluesOfConditions } from './from-conditions.ts'
import { cluesOfExamples } from './from-examples.ts'

/** Of one interaction: how many clues are looked at, and how many of the rarest are kept. */
const MOST_READ = 300
const MOST_KEPT = 6

interface Filed<Item> {
  readonly item: Item
  /** The rarest first. */
  readonly clues: readonly SharedClue<Item>[]
}

interface SharedClue<Item> extends Clue {
  /** How many items have it. */
  uses: number
  /** The items that keep it, and those of them that have none rarer. */
  keptBy?: Filed<Item>[]
  rarestOf?: Filed<Item>[]
}

export class ClueIndex<Item> {
  private readonly size: number
  private readonly clueless: Item[] = []
  private readonly finder: ClueFinder<SharedClue<Item>>

  /** An item without a request is a candidate for every request. */
  constructor(items: readonly Item[], requestOf: (item: Item) => HttpRequest | undefined) {
    this.size = items.length
    const shared = new Map<string, SharedClue<Item>>()
    const cluesByItem = items.map((item) => countedClues(requestOf(item), shared))
    for (const [at, item] of items.entries()) {
      const all = cluesByItem[at] as SharedClue<Item>[]
      this.file({ item, clues: all.sort((a, b) => a.uses - b.uses).slice(0, MOST_KEPT) })
    }
    this.finder = new ClueFinder([...shared.values()].filter(({ keptBy }) => keptBy))
  }

  private file(filed: Filed<Item>): void {
    const [rarest] = filed.clues
    if (!rarest) this.clueless.push(filed.item)
    else if (!rarest.rarestOf?.push(filed)) rarest.rarestOf = [filed]
    for (const clue of filed.clues) if (!clue.keptBy?.push(filed)) clue.keptBy = [filed]
  }

  /** Every item that matches the request, and perhaps some more. */
  candidates(request: ActualRequest): Item[] {
    const found = this.finder.find(request)
    const items = [...this.clueless]
    for (const { rarestOf = [] } of found) {
      for (const { item, clues } of rarestOf) if (clues.every((clue) => found.has(clue))) items.push(item)
    }
    return items
  }

  /** How alike the request and the items are, by the clues that set an item apart. A rare clue counts for more. */
  likeness(request: ActualRequest): Map<Item, number> {
    const scores = new Map<Item, number>()
    for (const { keptBy = [], uses } of this.finder.find(request)) {
      if (uses === this.size) continue
      for (const { item } of keptBy) scores.set(item, (scores.get(item) ?? 0) + 1 / uses)
    }
    return scores
  }
}

/** The distinct clues of a request, each counted in `shared`. */
function countedClues<Item>(
  request: HttpRequest | undefined,
  shared: Map<string, SharedClue<Item>>,
): SharedClue<Item>[] {
  if (!request) return []
  const own = new Set<SharedClue<Item>>()
  for (const clue of request.conditions ? cluesOfConditions(request.conditions) : cluesOfExamples(request)) {
    const { source, name, test, text } = clue
    const key = [sourceKey(clue), name.length, name, test, text].join(' ')
    const known = shared.get(key) ?? { source, name, test, text, uses: 0 }
    if (known.uses === 0) shared.set(key, known)
    if (!own.has(known)) known.uses++
    if (own.add(known).size >= MOST_READ) break
  }
  return [...own]
}
