import { type Contract, type Interaction, NONE } from '../contract/interaction.ts'
import { faultOfFile } from '../formats/fault-of-file.ts'
import type { ContractFile, Reading } from '../formats/format.ts'
import type { StoredBlob } from '../storage/blob-store.ts'
import { type FileRoutes, ListedRoutes } from './indexes/file-routes.ts'
import type { HeldBytes } from './loading/held-blob.ts'

export type FileOutline = Omit<ContractFile, 'read' | 'routes' | 'convert'>

/** A file whose outline came from a snapshot was needed before it was opened. See `whenOpen`. */
export class NotOpen extends Error {
  readonly files: readonly ServedFile[]

  constructor(files: readonly ServedFile[]) {
    super(`${files[0]?.key} was used before it was opened`)
    this.files = files
  }
}

/** A good version of a file. Its contract is read when first needed. */
export class ServedFile {
  readonly key: string
  readonly blob: StoredBlob
  readonly outline: FileOutline
  /** Replaced by the same routes, packed, when a snapshot is written. */
  routes: FileRoutes
  /** See `Reading.convert`. Replaced by what it gives, packed, when a snapshot is written. */
  converted: (() => Uint8Array) | HeldBytes | undefined
  /** Told of the contract once, when it is first needed. */
  onReadWhole: ((file: ServedFile) => void) | undefined
  private readonly reopen: (() => Promise<Reading>) | undefined
  private read: (() => Contract) | undefined
  private opened: Contract | undefined
  private byPosition: Map<number, Interaction> | undefined

  /** `reopen` reads the file again, for a format that cannot do so at once. */
  constructor(
    key: string,
    blob: StoredBlob,
    outline: FileOutline,
    routes: FileRoutes,
    reopen?: () => Promise<Reading>,
  ) {
    this.key = key
    this.blob = blob
    this.outline = outline
    this.routes = routes
    this.reopen = reopen
  }

  static of(key: string, blob: StoredBlob, { read, routes, convert, ...outline }: ContractFile): ServedFile {
    const file = new ServedFile(key, blob, outline, new ListedRoutes(routes))
    file.converted = convert
    // The reading holds on to the bytes, whereas the blob lets go of them once they are packed.
    if (!outline.format.readAtOnce) file.read = read
    return file
  }

  /** Until it is, asking for the contract throws `NotOpen`. */
  get isOpen(): boolean {
    return !this.reopen || this.read !== undefined
  }

  /** Calls no store, and never rejects. Two requests may both do the work, since on Workers they can share no promise. */
  async open(): Promise<void> {
    if (this.isOpen) return
    try {
      const reading = await this.reopen?.()
      this.read ??= reading?.read
    } catch (error) {
      this.read ??= (): never => {
        throw error
      }
    }
  }

  get contract(): Contract {
    if (!this.opened) {
      this.opened = this.peek()
      this.onReadWhole?.(this)
    }
    return this.opened
  }

  /** The contract, without keeping it in memory. */
  peek(): Contract {
    if (this.opened) return this.opened
    if (!this.isOpen) throw new NotOpen([this])
    try {
      return this.read?.() ?? (this.outline.format.readAtOnce?.(this.key, this.blob.bytes) as Contract)
    } catch (error) {
      const { consumer, provider } = this.outline
      return { consumer, provider, interactions: NONE, messages: NONE, problems: [faultOfFile(error)] }
    }
  }

  /** Undefined when that interaction turns out to be broken. */
  interactionAt(position: number): Interaction | undefined {
    const { interactions, leftOut = NONE } = this.contract
    if (interactions[position]?.position === position) return interactions[position]
    this.byPosition ??= new Map([...interactions, ...leftOut].map((interaction) => [interaction.position, interaction]))
    return this.byPosition.get(position)
  }
}
