// Packs files into blocks, and unpacks a block without waiting, since choosing an interaction cannot wait.
import { gunzipSync } from 'fflate/browser'
import { gzip } from '../../../base/streams.ts'
import type { Block, HeldBytes, Slot } from '../held-blob.ts'

/** Larger blocks compress better, and smaller ones are quicker to unpack for one file. */
const BLOCK_BYTES = 256 * 1024
/** A Worker holds a snapshot twice over while it reads or writes it. Files beyond this are read from the store. */
const MAX_PACKED_BYTES = 32 * 1024 * 1024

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
}

/** Gives a slot to as many of `blobs` as fit, the first ones first. A block that is still half in use stays as it is. */
export async function packIntoBlocks(
  blobs: readonly HeldBytes[],
  onProgress: () => void,
): Promise<Map<HeldBytes, Slot>> {
  const used = new Map<Block, number>()
  for (const { slot, size } of blobs) if (slot) used.set(slot.block, (used.get(slot.block) ?? 0) + size)
  let room = MAX_PACKED_BYTES
  for (const [block, bytes] of used) {
    if (bytes * 2 < block.size) used.delete(block)
    else room -= block.packed.length
  }

  const slots = new Map<HeldBytes, Slot>()
  for (const blob of blobs) if (blob.slot && used.has(blob.slot.block)) slots.set(blob, blob.slot)
  for (const group of inGroups(blobs.filter((blob) => !slots.has(blob)))) {
    if (room <= 0) break
    const block = await GzipBlock.of(group.map(({ bytes }) => bytes))
    onProgress()
    room -= block.packed.length
    let offset = 0
    for (const blob of group) {
      const slot = { block, offset }
      blob.moveTo(slot)
      slots.set(blob, slot)
      offset += blob.size
    }
  }
  return slots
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
