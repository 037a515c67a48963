// Routes are most of what is known of a file, and a request needs few of them. So they stay packed until it does.
import { utf8Bytes, utf8Text } from '../../../base/bytes.ts'
import { memo } from '../../../base/memo.ts'
import { NONE } from '../../../contract/interaction.ts'
import type { Route } from '../../../formats/outline.ts'
import type { FileRoutes, PathRule } from '../../indexes/file-routes.ts'
import { type Block, HeldBytes } from '../held-blob.ts'

type SavedRoute = [position: number, method: string, path: string, pathKind: Route['pathKind'], more?: Partial<Route>]

/** A miss reads the routes of every file, and may come back to a block many times. */
const unpackedOnce = memo((block: Block) => block.unpack().slice())

export class PackedRoutes implements FileRoutes {
  /** The list, as JSON. */
  readonly held: HeldBytes
  readonly pathHashes: readonly number[]
  /** As JSON, which takes a third of the memory. */
  readonly pathRulesText: string
  readonly states: readonly string[]

  constructor(held: HeldBytes, pathHashes: readonly number[], pathRulesText: string, states: readonly string[]) {
    this.held = held
    this.pathHashes = pathHashes
    this.pathRulesText = pathRulesText
    this.states = states.length ? states : NONE
  }

  static of(routes: FileRoutes): PackedRoutes {
    if (routes instanceof PackedRoutes) return routes
    const bytes = utf8Bytes(JSON.stringify(routes.list.map(savedRoute)))
    const { pathHashes, pathRules, states } = routes
    return new PackedRoutes(new HeldBytes(bytes.length, bytes), pathHashes, JSON.stringify(pathRules), states)
  }

  get pathRules(): PathRule[] {
    return JSON.parse(this.pathRulesText) as PathRule[]
  }

  /** Is made anew each time. */
  get list(): Route[] {
    const { slot, size } = this.held
    const bytes = slot ? unpackedOnce(slot.block).subarray(slot.offset, slot.offset + size) : this.held.bytes
    return (JSON.parse(utf8Text(bytes)) as SavedRoute[]).map(routeFrom)
  }
}

function savedRoute({ position, method, path, pathKind, states, ...rest }: Route): SavedRoute {
  const more = states.length ? { states, ...rest } : rest
  const hasMore = Object.values(more).some((value) => value !== undefined)
  return hasMore ? [position, method, path, pathKind, more] : [position, method, path, pathKind]
}

function routeFrom([position, method, path, pathKind, more]: SavedRoute): Route {
  const route = { position, method, path, pathKind, pattern: undefined, states: NONE }
  return more ? Object.assign(route, more) : route
}
