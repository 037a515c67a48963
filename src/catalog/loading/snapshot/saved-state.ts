// A file's state as JSON, and back.
import { NONE, type Problem } from '../../../contract/interaction.ts'
import type { Neighbours } from '../../../formats/format.ts'
import type { Outline, Route } from '../../../formats/outline.ts'
import { FORMATS } from '../../../formats/read-file.ts'
import type { FileState } from '../../file-state.ts'
import { ServedFile } from '../../served-file.ts'
import type { HeldBlob } from '../held-blob.ts'
import type { ReadFile } from '../source.ts'

/** Routes are most of a snapshot's index, so their names are left out. */
type SavedRoute = [position: number, method: string, path: string, pathKind: Route['pathKind'], more?: Partial<Route>]

/** Only the release that wrote it reads it, so this shape is free to change. */
export interface SavedState {
  readonly key: string
  readonly etag: string
  readonly size: number
  readonly error: Problem | undefined
  readonly refers: readonly (readonly [key: string, etag: string | null])[] | undefined
  readonly served?: Omit<Outline, 'routes'> & { etag: string; format: string; routes: readonly SavedRoute[] }
}

/** The snapshot's copy of one version of a file. */
export type Find = (key: string, etag: string) => HeldBlob | undefined

/** Whether the snapshot holds all that it takes to come to this state again. */
export function canBeSaved({ key, etag, served, refers }: FileState, find: Find): boolean {
  if (etag === undefined || served?.outline.lostBody) return false
  for (const [other, its] of refers ?? []) if (its !== undefined && !find(other, its)) return false
  return !served || find(key, served.blob.etag) !== undefined
}

export function savedFrom({ key, etag = '', size, error, refers, served }: FileState): SavedState {
  const saved = { key, etag, size, error, refers: refers && [...refers].map(([a, b]) => [a, b ?? null] as const) }
  if (!served) return saved
  const { format, routes, ...outline } = served.outline
  return {
    ...saved,
    served: { ...outline, etag: served.blob.etag, format: format.name, routes: routes.map(savedRoute) },
  }
}

function savedRoute({ position, method, path, pathKind, states, ...rest }: Route): SavedRoute {
  const more = states.length ? { states, ...rest } : rest
  const hasMore = Object.values(more).some((value) => value !== undefined)
  return hasMore ? [position, method, path, pathKind, more] : [position, method, path, pathKind]
}

function routeFrom(saved: SavedRoute): Route {
  const route = {
    position: saved[0],
    method: saved[1],
    path: saved[2],
    pathKind: saved[3],
    pattern: undefined,
    states: NONE,
  }
  return saved[4] ? Object.assign(route, saved[4]) : route
}

export function stateFrom(saved: SavedState, find: Find, readFile: ReadFile): FileState {
  const { key, etag, size, error } = saved
  const refers = saved.refers && new Map(saved.refers.map(([other, its]) => [other, its ?? undefined]))
  if (!saved.served) return { key, etag, size, error, refers, served: undefined }

  const { etag: servedEtag, format: name, routes, ...rest } = saved.served
  const blob = find(key, servedEtag)
  const format = FORMATS.find((one) => one.name === name)
  if (!blob || !format) throw new Error(`its outline of ${key} has no file`)
  const bodies =
    saved.refers && new Map(saved.refers.map(([other, its]) => [other, its ? find(other, its) : undefined]))
  const outline = { ...rest, format, routes: routes.map(routeFrom) }
  return { key, etag, size, error, refers, served: servedFrom(key, blob, outline, bodies, readFile) }
}

// A function of its own, so that the file holds on to its bodies alone and not to the whole snapshot.
function servedFrom(
  key: string,
  blob: HeldBlob,
  outline: ServedFile['outline'],
  bodies: ReadonlyMap<string, HeldBlob | undefined> | undefined,
  readFile: ReadFile,
): ServedFile {
  if (outline.format.readAtOnce) return new ServedFile(key, blob, outline)
  const neighbours: Neighbours = async (other) => bodies?.get(other)?.keep()
  return new ServedFile(key, blob, outline, () => readFile(key, blob.bytes, neighbours))
}
