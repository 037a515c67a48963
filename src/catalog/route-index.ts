import type { ActualRequest } from '../contract/exchange.ts'
import { NONE } from '../contract/interaction.ts'
import { PathKind, type Route } from '../formats/outline.ts'
import { requiredLiterals } from '../matching/regex/literals.ts'
import { LiteralIndex } from './literal-index.ts'
import { NearbyPaths } from './nearby-paths.ts'
import type { ServedFile } from './served-file.ts'

export interface Entry {
  readonly file: ServedFile
  readonly route: Route
}

/** Finds the interactions whose path may match, at a cost that does not depend on how many others there are. */
export class RouteIndex {
  private readonly entries: Entry[] = []
  private readonly byExample = new Map<string, Entry[]>()
  private readonly byLiteral: LiteralIndex<Entry>
  private sorted: NearbyPaths<Entry> | undefined

  constructor(files: readonly ServedFile[]) {
    const patterned: [Entry, readonly string[]][] = []
    for (const file of files) {
      for (const route of file.outline.routes) {
        const entry = { file, route }
        this.entries.push(entry)
        if (!this.byExample.get(route.path)?.push(entry)) this.byExample.set(route.path, [entry])
        if (route.pathKind === PathKind.literal) continue
        patterned.push([entry, route.pattern === undefined ? NONE : requiredLiterals(route.pattern)])
      }
    }
    this.byLiteral = new LiteralIndex(patterned)
  }

  /** Adds every entry whose path matches to `found`, once each, and perhaps some whose path does not. */
  collect({ path, rawPath }: ActualRequest, found: Entry[]): void {
    for (const entry of this.byExample.get(path) ?? NONE) found.push(entry)
    // A regex may be written against the percent-encoded path.
    for (const entry of this.byLiteral.find(path === rawPath ? path : `${path}\n${rawPath}`)) {
      if (entry.route.path !== path) found.push(entry)
    }
  }

  /** Entries with paths like `path`, to explain a miss. */
  near(path: string, accept: (entry: Entry) => boolean): Entry[] {
    this.sorted ??= new NearbyPaths(this.entries, (entry) => entry.route.path)
    return this.sorted.near(path, accept)
  }
}
