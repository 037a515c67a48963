// The bytes of files, as an instance keeps them: loose when just read, and packed once they are in a snapshot.
import type { StoredBlob } from '../../storage/blob-store.ts'

/** Some files' bytes, end to end and compressed. */
export interface Block {
  readonly packed: Uint8Array
  /** Of the unpacked bytes. */
  readonly size: number
  /** The next call, on any block, may write over what this gives. */
  unpack(): Uint8Array
}

export interface Slot {
  readonly block: Block
  readonly offset: number
}

export class HeldBytes {
  readonly size: number
  slot: Slot | undefined
  private loose: Uint8Array | undefined
  private isKept = false

  constructor(size: number, from: Uint8Array | Slot) {
    this.size = size
    if ('block' in from) this.slot = from
    else this.loose = from
  }

  /** May unpack a block each time. */
  get bytes(): Uint8Array {
    if (this.loose) return this.loose
    const { block, offset } = this.slot as Slot
    return block.unpack().slice(offset, offset + this.size)
  }

  /** The bytes, left unpacked from now on, so that all the stubs that send one body share one copy. */
  keep(): Uint8Array {
    this.loose = this.bytes
    this.isKept = true
    return this.loose
  }

  moveTo(slot: Slot): void {
    this.slot = slot
    if (!this.isKept) this.loose = undefined
  }
}

/** One version of a file. */
export class HeldBlob extends HeldBytes implements StoredBlob {
  readonly etag: string
  /** When some instance asked the store and got this version; 0 when that is not known. */
  readonly readAt: number

  constructor(etag: string, size: number, from: Uint8Array | Slot, readAt = 0) {
    super(size, from)
    this.etag = etag
    this.readAt = readAt
  }

  static of({ etag, bytes }: StoredBlob, readAt: number): HeldBlob {
    return new HeldBlob(etag, bytes.length, bytes, readAt)
  }
}
