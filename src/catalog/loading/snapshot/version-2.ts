// The layout of a version 2 snapshot, which docs/internals/stored-formats.md describes. A change to anything but the saved states
// needs a new version, under a new key.
import { concatBytes, utf8Bytes, utf8Text } from '../../../base/bytes.ts'
import { shortHash } from '../../../base/hash.ts'
import type { FileState } from '../../file-state.ts'
import type { ServedFile } from '../../served-file.ts'
import { type Block, HeldBytes, type Slot } from '../held-blob.ts'
import type { Reader } from '../source.ts'
import { GzipBlock, packIntoBlocks } from './blocks.ts'
import { checksumOf } from './checksum.ts'
import type { Contents, Entry } from './contents.ts'
import { entriesIn, tableOf } from './file-table.ts'
import { PackedRoutes } from './packed-routes.ts'
import { canBeSaved, type Places, type SavedState, savedFrom, stateFrom } from './saved-state.ts'

const VERSION = 2
const CHECKSUM_BYTES = 4
/** States are unpacked this many at a time, so that their text is never in memory all at once. */
const STATES_PER_BLOCK = 500

interface Header {
  readonly version: number
  readonly reader: string
  readonly fingerprint: string
  /** First those of the files and of their routes, then one with the table of files, then those of the states. */
  readonly blocks: readonly (readonly [packedSize: number, size: number])[]
  readonly table: number
}

/** Equal for two snapshots that say the same, however their blocks are laid out. */
export interface Fingerprinted {
  readonly fingerprint: string
}

export interface Draft extends Contents, Fingerprinted {
  bytes(): Promise<Uint8Array>
}

/** Packs what fits of `contents`. The rest of the work waits until the bytes are asked for. */
export async function draftOf(contents: Contents, reader: Reader, onProgress: () => void): Promise<Draft> {
  const slots = await packIntoBlocks([...new Set(contents.entries.map(([, blob]) => blob))], onProgress)
  const entries = contents.entries.filter(([, blob]) => slots.has(blob))
  const entryOf = entryFinder(entries)
  const states = await withRoutesPacked(
    contents.states.filter((state) => canBeSaved(state, entryOf)),
    onProgress,
  )
  const fingerprint = fingerprintOf({ entries, states }, reader)

  async function bytes(): Promise<Uint8Array> {
    const numbers = new Map<Block, number>()
    const numberOf = (block: Block): number => {
      if (!numbers.has(block)) numbers.set(block, numbers.size)
      return numbers.get(block) as number
    }
    const table = tableOf(
      entries,
      entries.map(([, blob]) => slots.get(blob) as Slot),
      numberOf,
    )
    const ofStates: Block[] = []
    for (let at = 0; at < states.length; at += STATES_PER_BLOCK) {
      const some = states.slice(at, at + STATES_PER_BLOCK)
      ofStates.push(await blockOfJson(some.map((state) => savedFrom(state, { entryOf, numberOf }))))
      onProgress()
    }
    const blocks = [...numbers.keys(), await blockOfJson(table), ...ofStates]
    const sizes = blocks.map(({ packed, size }) => [packed.length, size] as const)
    const header: Header = { version: VERSION, reader: reader.id, fingerprint, blocks: sizes, table: numbers.size }
    const line = utf8Bytes(`${JSON.stringify(header)}\n`)
    const whole = concatBytes([line, ...blocks.map(({ packed }) => packed), new Uint8Array(CHECKSUM_BYTES)])
    endOf(whole).setUint32(0, checksumFor(whole), true)
    return whole
  }
  return { entries, states, fingerprint, bytes }
}

/** Moves the routes and converted forms of `states` into blocks. Gives the states whose routes fit. */
async function withRoutesPacked(states: readonly FileState[], onProgress: () => void): Promise<FileState[]> {
  const files = states.flatMap(({ served }) => served ?? [])
  for (const file of files) file.routes = PackedRoutes.of(file.routes)
  const heldOf = ({ routes }: ServedFile): HeldBytes => (routes as PackedRoutes).held
  const slots = await packIntoBlocks(files.map(heldOf), onProgress)
  await packIntoBlocks(files.flatMap(convertedOf), onProgress)
  return states.filter(({ served }) => !served || slots.has(heldOf(served)))
}

function convertedOf(file: ServedFile): HeldBytes[] {
  if (typeof file.converted === 'function') {
    const bytes = file.converted()
    file.converted = new HeldBytes(bytes.length, bytes)
  }
  return file.converted ? [file.converted] : []
}

/**
 * Throws when the snapshot is damaged or of another version. Gives no states that another reader saved. The blocks are
 * copies unless `mayKeep`, since one file that stays unchanged would otherwise keep all of `whole` in memory.
 */
export function unpackVersion2(whole: Uint8Array, reader: Reader, mayKeep: boolean): Contents & Fingerprinted {
  const isWhole = whole.length > CHECKSUM_BYTES && endOf(whole).getUint32(0, true) === checksumFor(whole)
  if (!isWhole) throw new Error('its checksum is wrong')
  let end = whole.indexOf(0x0a) + 1
  const header = JSON.parse(utf8Text(whole.subarray(0, end))) as Header
  if (header.version !== VERSION) throw new Error(`it has version ${header.version}`)
  const blocks = header.blocks.map(([packedSize, size], at) => {
    end += packedSize
    const packed = whole.subarray(end - packedSize, end)
    return new GzipBlock(at < header.table && !mayKeep ? new Uint8Array(packed) : packed, size)
  })

  const entries = entriesIn(jsonIn(blocks[header.table] as GzipBlock), blocks)
  const numbered = { entries, blocks }
  const states: FileState[] = []
  for (const block of header.reader === reader.id ? blocks.slice(header.table + 1) : []) {
    for (const saved of jsonIn<SavedState[]>(block)) states.push(stateFrom(saved, numbered, reader.readFile))
  }
  return { entries, states, fingerprint: header.fingerprint }
}

const blockOfJson = (value: unknown): Promise<Block> => GzipBlock.of([utf8Bytes(JSON.stringify(value))])

const jsonIn = <Value>(block: GzipBlock): Value => JSON.parse(block.text()) as Value

const checksumFor = (whole: Uint8Array): number => checksumOf(whole.subarray(0, -CHECKSUM_BYTES))

/** The place of the checksum. */
const endOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset + length - CHECKSUM_BYTES, CHECKSUM_BYTES)

function entryFinder(entries: readonly Entry[]): Places['entryOf'] {
  const [first, last] = [new Map<string, number>(), new Map<string, number>()]
  entries.forEach(([key], at) => void (first.has(key) ? last : first).set(key, at))
  return (key, etag) => [first.get(key), last.get(key)].find((at) => at !== undefined && entries[at]?.[1].etag === etag)
}

function fingerprintOf({ entries, states }: Contents, reader: Reader): string {
  const lines = [
    ...entries.map(([key, { etag }]) => `${key}\0${etag}`),
    ...states.map(
      ({ key, etag, served, refers }) => `${key}\0${etag}\0${served?.blob.etag}\0${[...(refers ?? [])].sort()}`,
    ),
  ]
  return shortHash(`${reader.id}\n${lines.sort().join('\n')}`)
}
