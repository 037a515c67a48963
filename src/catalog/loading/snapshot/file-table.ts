// The table of the files in a version 2 snapshot. It is kept by column, which is smaller and quicker to read than rows.
import { type Block, HeldBlob, type Slot } from '../held-blob.ts'
import type { Entry } from './contents.ts'

export interface FileTable {
  readonly keys: readonly string[]
  readonly etags: readonly string[]
  readonly sizes: readonly number[]
  readonly blocks: readonly number[]
  readonly offsets: readonly number[]
  readonly readAt: readonly number[]
}

/** `slots` has the slot of each entry. */
export function tableOf(
  entries: readonly Entry[],
  slots: readonly Slot[],
  numberOf: (block: Block) => number,
): FileTable {
  const blobs = entries.map(([, blob]) => blob)
  return {
    keys: entries.map(([key]) => key),
    etags: blobs.map(({ etag }) => etag),
    sizes: blobs.map(({ size }) => size),
    blocks: slots.map(({ block }) => numberOf(block)),
    offsets: slots.map(({ offset }) => offset),
    readAt: blobs.map(({ readAt }) => readAt),
  }
}

export function entriesIn(table: FileTable, blocks: readonly Block[]): Entry[] {
  return table.keys.map((key, at) => {
    const slot = { block: blocks[table.blocks[at] as number] as Block, offset: table.offsets[at] as number }
    return [key, new HeldBlob(table.etags[at] as string, table.sizes[at] as number, slot, table.readAt[at])]
  })
}
