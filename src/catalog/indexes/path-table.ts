/** A small integer, which JSON and memory both hold cheaply. */
export function hashOfPath(path: string): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < path.length; at++) hash = Math.imul(hash ^ path.charCodeAt(at), 0x01000193)
  return hash >>> 8
}

/** A route, by the number of its file and its place in that file's list. */
export type RoutePlace = readonly [file: number, at: number]

const END = -1

/**
 * Finds routes by the hashes of their paths. It is a hash table in a few arrays of integers, with a row for each route,
 * since a `Map` of 100,000 paths takes a tenth of a second to fill.
 */
export class PathTable {
  /** By bucket, its first row. */
  private readonly first: Int32Array
  /** By row, the next row of the same bucket. */
  private readonly next: Int32Array
  private readonly hashes: Int32Array
  private readonly files: Int32Array
  /** By file, its first row. */
  private readonly starts: Int32Array

  constructor(hashesByFile: readonly (readonly number[])[]) {
    const rows = hashesByFile.reduce((count, { length }) => count + length, 0)
    this.hashes = new Int32Array(rows)
    this.files = new Int32Array(rows)
    this.starts = new Int32Array(hashesByFile.length)
    let start = 0
    hashesByFile.forEach((hashes, file) => {
      this.starts[file] = start
      this.hashes.set(hashes, start)
      this.files.fill(file, start, start + hashes.length)
      start += hashes.length
    })

    this.first = new Int32Array(rows + 1).fill(END)
    this.next = new Int32Array(rows)
    // From the end, so that each bucket lists its rows in order.
    for (let row = rows - 1; row >= 0; row--) {
      const bucket = (this.hashes[row] as number) % this.first.length
      this.next[row] = this.first[bucket] as number
      this.first[bucket] = row
    }
  }

  /** In order, every route whose example is `path`, and rarely one with another path of the same hash. */
  find(path: string): RoutePlace[] {
    const hash = hashOfPath(path)
    const found: RoutePlace[] = []
    for (let row = this.first[hash % this.first.length] as number; row !== END; row = this.next[row] as number) {
      const file = this.files[row] as number
      if (this.hashes[row] === hash) found.push([file, row - (this.starts[file] as number)])
    }
    return found
  }
}
