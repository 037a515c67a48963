// Tells which of many clues a request has, at a cost that follows the request and not their number.

import { groupBy } from '../../../base/groups.ts'
import { LimitError } from '../../../base/limits.ts'
import type { ActualRequest } from '../../../contract/exchange.ts'
import { LiteralIndex } from '../literal-index.ts'
import { type Clue, isNumeral, type Source, spellingOf, squeezed } from './clue.ts'
import { visitValues } from './request-values.ts'

/** How much text of one request is searched for literals. Later values are taken to have them all. */
const MOST_SEARCHED = 200_000

/** The clues about one name of one source. */
class SpotClues<One extends Clue> {
  readonly all: readonly One[]
  readonly exists: readonly One[]
  readonly equals: ReadonlyMap<string, readonly One[]>
  readonly contains: readonly One[]
  readonly literals: LiteralIndex<One> | undefined

  constructor(all: readonly One[]) {
    const testing = (test: Clue['test']): One[] => all.filter((clue) => clue.test === test)
    this.all = all
    this.exists = testing('exists')
    this.equals = groupBy(testing('equals'), ({ text }) => text)
    this.contains = testing('contains')
    this.literals = this.contains.length ? new LiteralIndex(this.contains, ({ text }) => [text]) : undefined
  }
}

export const sourceKey = ({ source }: Clue): string => (typeof source === 'string' ? source : JSON.stringify(source))

export class ClueFinder<One extends Clue> {
  private readonly sources = new Map<Source, Map<string, SpotClues<One>>>()

  constructor(clues: readonly One[]) {
    for (const ofSource of groupBy(clues, sourceKey).values()) {
      const spots = new Map<string, SpotClues<One>>()
      for (const [name, ofSpot] of groupBy(ofSource, (clue) => clue.name)) spots.set(name, new SpotClues(ofSpot))
      this.sources.set((ofSource[0] as One).source, spots)
    }
  }

  /** Every clue that the request has, and those that it cannot be shown to lack. */
  find(request: ActualRequest): Set<One> {
    const lists = new Set<readonly One[]>()
    let searched = 0
    const look = (spot: SpotClues<One>, value: string): void => {
      const text = squeezed(value)
      lists.add(spot.exists)
      const equal = spot.equals.get(spellingOf(text))
      if (equal) lists.add(equal)
      if (!spot.literals) return
      searched += text.length
      // A number has many spellings.
      if (searched > MOST_SEARCHED || isNumeral(text)) lists.add(spot.contains)
      else for (const list of spot.literals.find(text)) lists.add(list)
    }
    for (const [source, spots] of this.sources) {
      try {
        visitValues(source, request, (name, value) => {
          const spot = spots.get(name)
          if (spot && value === undefined) lists.add(spot.all)
          else if (spot && value !== undefined) look(spot, value)
        })
      } catch (error) {
        if (!(error instanceof LimitError)) throw error
        for (const spot of spots.values()) lists.add(spot.all)
      }
    }
    const found = new Set<One>()
    for (const list of lists) for (const clue of list) found.add(clue)
    return found
  }
}
