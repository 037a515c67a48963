import { memo } from '../../base/memo.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { type Interaction, NONE } from '../../contract/interaction.ts'
import type { Route } from '../../formats/outline.ts'
import type { ServedFile } from '../served-file.ts'
import type { PathRule } from './file-routes.ts'
import { LiteralIndex } from './literal-index.ts'
import { NearbyPaths } from './nearby-paths.ts'
import { PathTable } from './path-table.ts'

export interface Entry {
  readonly file: ServedFile
  readonly route: Route
  /** Use `interactionOf`. */
  known: Interaction | undefined
}

/** Undefined when the interaction turns out to be broken. */
export function interactionOf(entry: Entry): Interaction | undefined {
  entry.known ??= entry.file.interactionAt(entry.route.position)
  return entry.known
}

interface RuleOfFile {
  readonly file: number
  readonly rule: PathRule
}

/**
 * Finds the interactions whose path may match, at a cost that does not depend on how many others there are. It asks a
 * file for its list of routes only when a path leads there.
 */
export class RouteIndex {
  private readonly files: readonly ServedFile[]
  private readonly paths: PathTable
  private readonly entriesByFile = new Map<number, readonly Entry[]>()
  /** The paths that have been asked for and found. A group stays the same, since clues are kept with it. */
  private readonly examples = new Map<string, readonly Entry[]>()
  private literals: LiteralIndex<RuleOfFile> | undefined
  private sorted: NearbyPaths<Entry> | undefined
  private readonly entriesOfRules = memo((group: readonly RuleOfFile[]) =>
    group.map(({ file, rule: [at] }) => this.entriesOf(file)[at] as Entry),
  )

  /** Contracts come before OpenAPI documents, so no index has both. */
  constructor(files: readonly ServedFile[], of: 'contracts' | 'documents' = 'contracts') {
    this.files = files.filter(({ outline }) => (outline.format.isDocument ? 'documents' : 'contracts') === of)
    this.paths = new PathTable(this.files.map(({ routes }) => routes.pathHashes))
  }

  private entriesOf(number: number): readonly Entry[] {
    let entries = this.entriesByFile.get(number)
    if (!entries) {
      const file = this.files[number] as ServedFile
      entries = file.routes.list.map((route) => ({ file, route, known: undefined }))
      this.entriesByFile.set(number, entries)
    }
    return entries
  }

  /** The entries whose example is this very path. */
  byExample({ path }: ActualRequest): readonly Entry[] {
    const known = this.examples.get(path)
    if (known) return known
    const places = this.paths.find(path)
    if (!places.length) return NONE
    const entries = places
      .map(([file, at]) => this.entriesOf(file)[at] as Entry)
      .filter(({ route }) => route.path === path)
    // Under the route's own string, as the request's may be part of a long URL.
    if (entries[0]) this.examples.set(entries[0].route.path, entries)
    return entries
  }

  /** In groups, every entry with a path rule that the path may pass, and perhaps some more. */
  byPattern({ path, rawPath }: ActualRequest): (readonly Entry[])[] {
    this.literals ??= new LiteralIndex(
      this.files.flatMap(({ routes }, file) => routes.pathRules.map((rule) => ({ file, rule }))),
      ({ rule: [, ...literals] }) => literals,
    )
    // A regex may be written against the percent-encoded path.
    return this.literals.find(path === rawPath ? path : `${path}\n${rawPath}`).map(this.entriesOfRules)
  }

  /** Entries with paths like `path`, to explain a miss. The first call needs the routes of every file. */
  near(path: string, accept: (entry: Entry) => boolean): Entry[] {
    this.sorted ??= new NearbyPaths(
      this.files.flatMap((_, number) => this.entriesOf(number)),
      (entry) => entry.route.path,
    )
    return this.sorted.near(path, accept)
  }
}
