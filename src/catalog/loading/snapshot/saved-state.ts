// A file's state as JSON, and back. Only the release that wrote it reads it, so these shapes are free to change.
import { NONE, type Problem } from '../../../contract/interaction.ts'
import type { Format, Neighbours, Reading } from '../../../formats/format.ts'
import { FORMATS } from '../../../formats/read-file.ts'
import type { FileState } from '../../file-state.ts'
import { type FileOutline, ServedFile } from '../../served-file.ts'
import { type Block, type HeldBlob, HeldBytes, type Slot } from '../held-blob.ts'
import type { ReadFile } from '../source.ts'
import type { Entry } from './contents.ts'
import { PackedRoutes } from './packed-routes.ts'

// A cold start reads these for every file, so the fields that all files have go without their names.
type SavedRoutes = readonly [
  block: number,
  offset: number,
  size: number,
  pathHashes: readonly number[],
  pathRulesText: string,
  states: readonly string[],
]
type SavedFile = readonly [
  entry: number,
  format: string,
  consumer: string,
  provider: string,
  routes: SavedRoutes,
  more?: Partial<FileOutline>,
]

export interface SavedState {
  readonly served: SavedFile | undefined
  /** Where the served file lies in a form that is quicker to read. */
  readonly converted: readonly [block: number, offset: number, size: number] | undefined
  /** Without it, the store holds the version that is served. */
  readonly broken: { readonly key: string; readonly etag: string; readonly size: number; error: Problem } | undefined
  /** The entry of each, or null for one that is absent. */
  readonly refers: readonly (readonly [key: string, entry: number | null])[] | undefined
}

/** Where a snapshot that is being written has things. */
export interface Places {
  /** The number of the entry with this version of a file. */
  entryOf(key: string, etag: string): number | undefined
  numberOf(block: Block): number
}

/** What the numbers in a saved state stand for. */
export interface Numbered {
  readonly entries: readonly Entry[]
  readonly blocks: readonly Block[]
}

/** Whether the snapshot holds all the files that it takes to come to this state again. */
export function canBeSaved({ key, etag, served, refers }: FileState, entryOf: Places['entryOf']): boolean {
  if (etag === undefined || served?.outline.lostBody) return false
  for (const [other, its] of refers ?? []) if (its !== undefined && entryOf(other, its) === undefined) return false
  return !served || entryOf(key, served.blob.etag) !== undefined
}

/** The state's routes must lie in a block. */
export function savedFrom({ key, etag = '', size, error, refers, served }: FileState, places: Places): SavedState {
  const held = served?.converted instanceof HeldBytes ? served.converted : undefined
  return {
    converted: held?.slot && [places.numberOf(held.slot.block), held.slot.offset, held.size],
    served: served && savedFile(served, places),
    broken: error && { key, etag, size, error },
    refers: refers && [...refers].map(([other, its]) => [other, places.entryOf(other, its ?? '') ?? null]),
  }
}

function savedFile({ key, blob, outline, routes }: ServedFile, places: Places): SavedFile {
  const { held, pathHashes, pathRulesText, states } = PackedRoutes.of(routes)
  const { block, offset } = held.slot as Slot
  const savedRoutes = [places.numberOf(block), offset, held.size, pathHashes, pathRulesText, states] as const
  const { format, consumer, provider, messageCount, problems, ...rest } = outline
  const usual = [places.entryOf(key, blob.etag) as number, format.name, consumer, provider, savedRoutes] as const
  const hasMore = messageCount || problems.length || Object.values(rest).some((value) => value !== undefined)
  return hasMore ? [...usual, { messageCount, problems, ...rest }] : usual
}

export function stateFrom(saved: SavedState, numbered: Numbered, readFile: ReadFile): FileState {
  const blobAt = (entry: number | null): HeldBlob | undefined =>
    entry === null ? undefined : numbered.entries[entry]?.[1]
  const bodies = saved.refers && new Map(saved.refers.map(([other, entry]) => [other, blobAt(entry)]))
  const refers = bodies && new Map([...bodies].map(([other, blob]) => [other, blob?.etag]))
  const converted = saved.converted && heldAt(saved.converted, numbered.blocks)
  const served = saved.served && servedFrom(saved.served, numbered, bodies, converted, readFile)
  if (saved.broken) return { ...saved.broken, served, refers }
  const { key, blob } = served as ServedFile
  return { key, etag: blob.etag, size: (blob as HeldBlob).size, served, error: undefined, refers }
}

type Bodies = ReadonlyMap<string, HeldBlob | undefined> | undefined

function servedFrom(
  saved: SavedFile,
  { entries, blocks }: Numbered,
  bodies: Bodies,
  converted: HeldBytes | undefined,
  readFile: ReadFile,
): ServedFile {
  const [entry, formatName, consumer, provider, savedRoutes, more] = saved
  const [key, blob] = entries[entry] as Entry
  const format = FORMATS.find(({ name }) => name === formatName)
  if (!format) throw new Error(`its outline of ${key} has no format`)
  const outline = { format, consumer, provider, messageCount: 0, problems: NONE, ...more }
  const reopen = format.readAtOnce
    ? undefined
    : (convertedOpener(key, format, converted) ?? reopener(key, blob, bodies, readFile))
  const file = new ServedFile(key, blob, outline, routesFrom(savedRoutes, blocks), reopen)
  file.converted = converted
  return file
}

const heldAt = ([block, offset, size]: readonly [number, number, number], blocks: readonly Block[]): HeldBytes =>
  new HeldBytes(size, { block: blocks[block] as Block, offset })

const convertedOpener = (
  key: string,
  { readConverted }: Format,
  held: HeldBytes | undefined,
): (() => Promise<Reading>) | undefined =>
  held && readConverted && ((): Promise<Reading> => readConverted(key, held.bytes))

function routesFrom(saved: SavedRoutes, blocks: readonly Block[]): PackedRoutes {
  const [block, offset, size, pathHashes, pathRulesText, states] = saved
  return new PackedRoutes(heldAt([block, offset, size], blocks), pathHashes, pathRulesText, states)
}

// A function of its own, so that the file holds on to its bodies alone and not to the whole snapshot.
function reopener(key: string, blob: HeldBlob, bodies: Bodies, readFile: ReadFile): () => ReturnType<ReadFile> {
  const neighbours: Neighbours = async (other) => bodies?.get(other)?.keep()
  return () => readFile(key, blob.bytes, neighbours)
}
