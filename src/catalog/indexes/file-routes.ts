// A file's routes, with the little that the index must know of them before a request leads to the file.
import { NONE } from '../../contract/interaction.ts'
import { PathKind, type Route } from '../../formats/outline.ts'
import { requiredLiterals } from '../../syntax/regex/literals.ts'
import { hashOfPath } from './path-table.ts'

/** A route with a path rule: its place in the list, and the literals that every path which passes the rule contains. */
export type PathRule = readonly [at: number, ...literals: string[]]

export interface FileRoutes {
  /** May have to be unpacked, so the rest is there to spare asking for it. */
  readonly list: readonly Route[]
  /** Of each route's example path, in the order of the list. */
  readonly pathHashes: readonly number[]
  readonly pathRules: readonly PathRule[]
  /** The names of the routes' provider states, each once. */
  readonly states: readonly string[]
}

/** The routes of a file that has just been read. What is derived from them is not kept. */
export class ListedRoutes implements FileRoutes {
  readonly list: readonly Route[]

  constructor(list: readonly Route[]) {
    this.list = list
  }

  get pathHashes(): number[] {
    return this.list.map(({ path }) => hashOfPath(path))
  }

  get pathRules(): PathRule[] {
    return this.list.flatMap(({ pathKind, pattern }, at): PathRule[] =>
      pathKind === PathKind.literal ? [] : [[at, ...(pattern === undefined ? NONE : requiredLiterals(pattern))]],
    )
  }

  get states(): string[] {
    return [...new Set(this.list.flatMap(({ states }) => states))]
  }
}
