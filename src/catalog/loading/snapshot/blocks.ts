// Packs files into blocks, and unpacks a block without waiting, since choosing an interaction cannot wait.
import { gunzipSync } from 'fflate/browser'
import { utf8Text } from '../../../base/bytes.ts'
import { gzip } from '../../../base/streams.ts'
import type { Block, HeldBytes, Slot } from '../held-blob.ts'

/** Larger blocks compress better, and smaller ones are quicker to unpack for one file. */
const BLOCK_BYTES = 256 * 1024
/** A Worker holds a snapshot twice over while it reads or writes it. Files beyond this are read from the store. */
const MAX_PACKED_BYTES = 32 * 1024 * 1024

interface Runtime {
  readonly process?: { getBuiltinModule?(name: 'node:zlib'): Zlib | undefined }
}

interface Zlib {
  gunzipSync(packed: Uint8Array, options: { chunkSize: number }): Uint8Array
}

export class GzipBlock implements Block {
  /** One buffer serves all blocks, so that requests leave little garbage. Neighbouring files find it filled. */
  private static readonly buffer = new Uint8Array(BLOCK_BYTES)
  private static inBuffer: Block | undefined
  readonly packed: Uint8Array
  readonly size: number

  constructor(packed: Uint8Array, size: number) {
    this.packed = packed
    this.size = size
  }

  static async of(chunks: readonly Uint8Array[]): Promise<GzipBlock> {
    const size = chunks.reduce((sum, { length }) => sum + length, 0)
    return new GzipBlock(await gzip(chunks), size)
  }

  unpack(): Uint8Array {
    if (this.size > BLOCK_BYTES) return gunzipSync(this.packed, { out: new Uint8Array(this.size) })
    const out = GzipBlock.buffer.subarray(0, this.size)
    if (GzipBlock.inBuffer !== this) {
      GzipBlock.inBuffer = undefined
      gunzipSync(this.packed, { out })
      GzipBlock.inBuffer = this
    }
    return out
  }

  /** For a block that is read once. The runtime's zlib, if any, is quicker from cold, but cannot fill our buffer. */
  text(): string {
    const zlib = (globalThis as Runtime).process?.getBuiltinModule?.('node:zlib')
    // With room to spare, zlib needs no second buffer.
    return utf8Text(zlib?.gunzipSync(this.packed, { chunkSize: this.size + 1024 }) ?? this.unpack())
  }
}

/** Puts `group` into one new block. */
async function packTogether(group: readonly HeldBytes[]): Promise<void> {
  const block = await GzipBlock.of(group.map(({ bytes }) => bytes))
  let offset = 0
  for (const held of group) {
    held.moveTo({ block, offset })
    offset += held.size
  }
}

/** Gives a slot to as many of `all` as fit, the first ones first. A block that is still half in use stays as it is. */
export async function packIntoBlocks(all: readonly HeldBytes[], onProgress: () => void): Promise<Map<HeldBytes, Slot>> {
  const used = new Map<Block, number>()
  for (const { slot, size } of all) if (slot) used.set(slot.block, (used.get(slot.block) ?? 0) + size)
  const mustMove = ({ slot }: HeldBytes): boolean => !slot || (used.get(slot.block) as number) * 2 < slot.block.size
  const groupsByFirst = new Map(inGroups(all.filter(mustMove)).map((group) => [group[0], group]))

  const taken = new Set<Block>()
  const slots = new Map<HeldBytes, Slot>()
  let room = MAX_PACKED_BYTES
  for (const held of all) {
    const group = groupsByFirst.get(held)
    if (group && room > 0) await packTogether(group).then(onProgress)
    const { slot } = held
    if (slot && room > 0 && !taken.has(slot.block)) {
      taken.add(slot.block)
      room -= slot.block.packed.length
    }
    if (slot && taken.has(slot.block)) slots.set(held, slot)
  }
  return slots
}

/** Packs files a block at a time as they are added, so that a long load never holds many of them loose. */
export function createPacker(): (held: HeldBytes) => Promise<void> {
  let waiting: HeldBytes[] = []
  let room = BLOCK_BYTES
  return async (held) => {
    // A write may have packed some of them meanwhile.
    const full = held.size > room ? waiting.filter(({ slot }) => !slot) : []
    if (held.size > room) [waiting, room] = [[], BLOCK_BYTES]
    waiting.push(held)
    room -= held.size
    if (full.length) await packTogether(full)
  }
}

function inGroups(blobs: readonly HeldBytes[]): HeldBytes[][] {
  const groups: HeldBytes[][] = []
  let room = -1
  for (const blob of blobs) {
    if (blob.size > room) {
      groups.push([])
      room = BLOCK_BYTES
    }
    groups.at(-1)?.push(blob)
    room -= blob.size
  }
  return groups
}
