// Bipartite matching by augmenting paths.
import { spend } from '../base/budget.ts'

/** Wants a position of its own, among the candidates that it accepts. */
export interface Seeker {
  readonly candidates: readonly number[]
  /** Where among the candidates to look first. */
  readonly likely?: number
  accepts(position: number): boolean
}

/** Gives each seeker a position, moving earlier ones where that makes room. */
export class Pairing {
  private readonly holders = new Map<number, Seeker>()
  private readonly positions = new Map<Seeker, number>()
  /** For each list of candidates, how many at its start are taken. A position that is taken stays taken. */
  private readonly takenAtStart = new Map<readonly number[], number>()

  isTaken(position: number): boolean {
    return this.holders.has(position)
  }

  /** For a seeker that was added. */
  positionOf(seeker: Seeker): number {
    return this.positions.get(seeker) as number
  }

  /** False when no arrangement has room for it beside those added before. */
  add(seeker: Seeker): boolean {
    // The seekers that could move, breadth first, each with the one that would then take its position.
    const successors = new Map<Seeker, Seeker | undefined>([[seeker, undefined]])
    for (const mover of successors.keys()) {
      const free = this.freePositionFor(mover)
      if (free !== undefined) {
        this.move(mover, free, successors)
        return true
      }
      for (const position of mover.candidates) {
        spend(2)
        const holder = this.holders.get(position)
        if (holder && !successors.has(holder) && mover.accepts(position)) successors.set(holder, mover)
      }
    }
    return false
  }

  private freePositionFor({ candidates, likely = 0, accepts }: Seeker): number | undefined {
    let start = this.takenAtStart.get(candidates) ?? 0
    while (start < candidates.length && this.isTaken(candidates[start] as number)) start++
    this.takenAtStart.set(candidates, start)
    const count = candidates.length - start
    const skipped = Math.max(0, likely - start)
    for (let turn = 0; turn < count; turn++) {
      spend(2)
      const position = candidates[start + ((skipped + turn) % count)] as number
      if (!this.isTaken(position) && accepts(position)) return position
    }
    return undefined
  }

  private move(first: Seeker, free: number, successors: ReadonlyMap<Seeker, Seeker | undefined>): void {
    let position = free
    for (let mover: Seeker | undefined = first; mover; mover = successors.get(mover)) {
      const vacated = this.positionOf(mover)
      this.holders.set(position, mover)
      this.positions.set(mover, position)
      position = vacated
    }
  }
}
