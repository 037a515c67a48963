const TAKEN_EACH_WAY = 3
const LOOKED_AT_EACH_WAY = 500

type Order = (a: string, b: string) => number

const fromStart: Order = (a, b) => (a < b ? -1 : a > b ? 1 : 0)

const fromEnd: Order = (a, b) => {
  const same = sharedEnd(a, b, 0)
  return (a.charCodeAt(a.length - 1 - same) || 0) - (b.charCodeAt(b.length - 1 - same) || 0)
}

function sharedEnd(a: string, b: string, skipped: number): number {
  const most = Math.min(a.length, b.length) - skipped
  let same = 0
  while (same < most && a.charCodeAt(a.length - 1 - same) === b.charCodeAt(b.length - 1 - same)) same++
  return same
}

/** From 0 for equal paths to 1 for paths that share neither their start nor their end. */
export function pathDistance(a: string, b: string): number {
  let start = 0
  while (start < a.length && a.charCodeAt(start) === b.charCodeAt(start)) start++
  return 1 - (2 * (start + sharedEnd(a, b, start))) / (a.length + b.length)
}

/** A mistaken path usually keeps the start or the end of the right one, so it sorts beside it in one of two orders. */
export class NearbyPaths<Item> {
  private readonly pathOf: (item: Item) => string
  private readonly orders: readonly (readonly [Order, readonly Item[]])[]

  constructor(items: readonly Item[], pathOf: (item: Item) => string) {
    this.pathOf = pathOf
    this.orders = [fromStart, fromEnd].map((order) => [order, items.toSorted((a, b) => order(pathOf(a), pathOf(b)))])
  }

  near(path: string, accept: (item: Item) => boolean): Item[] {
    const found: Item[] = []
    for (const [order, items] of this.orders) {
      let low = 0
      for (let high = items.length; low < high; ) {
        const middle = (low + high) >> 1
        if (order(this.pathOf(items[middle] as Item), path) < 0) low = middle + 1
        else high = middle
      }
      walk(items, low, 1, accept, found)
      walk(items, low - 1, -1, accept, found)
    }
    return found
  }
}

function walk<Item>(
  items: readonly Item[],
  from: number,
  step: number,
  accept: (item: Item) => boolean,
  found: Item[],
): void {
  let taken = 0
  for (let at = from; at >= 0 && at < items.length && Math.abs(at - from) < LOOKED_AT_EACH_WAY; at += step) {
    const item = items[at] as Item
    if (!accept(item)) continue
    if (!found.includes(item)) found.push(item)
    if (++taken === TAKEN_EACH_WAY) return
  }
}
