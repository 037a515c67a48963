import type { ActualRequest } from '../../contract/exchange.ts'
import { type Interaction, NONE } from '../../contract/interaction.ts'
import { PathKind, type Route } from '../../formats/outline.ts'
import { requiredLiterals } from '../../syntax/regex/literals.ts'
import type { ServedFile } from '../served-file.ts'
import { LiteralIndex } from './literal-index.ts'
import { NearbyPaths } from './nearby-paths.ts'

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

/** Finds the interactions whose path may match, at a cost that does not depend on how many others there are. */
export class RouteIndex {
  /** Most paths have one entry, which is kept without a list around it to save memory. */
  private readonly examples = new Map<string, Entry | Entry[]>()
  private literals: LiteralIndex<Entry> | undefined
  private sorted: NearbyPaths<Entry> | undefined

  constructor(files: readonly ServedFile[]) {
    for (const file of files) {
      for (const route of file.outline.routes) {
        const entry = { file, route, known: undefined }
        const others = this.examples.get(route.path)
        if (Array.isArray(others)) others.push(entry)
        else this.examples.set(route.path, others ? [others, entry] : entry)
      }
    }
  }

  private get entries(): Entry[] {
    return [...this.examples.values()].flat()
  }

  /** The entries whose example is this very path. */
  byExample({ path }: ActualRequest): readonly Entry[] {
    const found = this.examples.get(path) ?? []
    return Array.isArray(found) ? found : [found]
  }

  /** In groups, every entry with a path rule that the path may pass, and perhaps some more. */
  byPattern({ path, rawPath }: ActualRequest): (readonly Entry[])[] {
    this.literals ??= new LiteralIndex(
      this.entries.filter(({ route }) => route.pathKind !== PathKind.literal),
      ({ route }) => (route.pattern === undefined ? NONE : requiredLiterals(route.pattern)),
    )
    // A regex may be written against the percent-encoded path.
    return this.literals.find(path === rawPath ? path : `${path}\n${rawPath}`)
  }

  /** Entries with paths like `path`, to explain a miss. */
  near(path: string, accept: (entry: Entry) => boolean): Entry[] {
    this.sorted ??= new NearbyPaths(this.entries, (entry) => entry.route.path)
    return this.sorted.near(path, accept)
  }
}
