import { type Contract, type Interaction, NONE } from '../contract/interaction.ts'
import { faultOfFile } from '../formats/fault-of-file.ts'
import type { ContractFile } from '../formats/format.ts'
import type { StoredBlob } from '../storage/blob-store.ts'

/** A good version of a file. Its contract is read when first needed. */
export class ServedFile {
  readonly key: string
  readonly blob: StoredBlob
  readonly outline: ContractFile
  /** Told of the contract once, when it is first needed. */
  onOpen: ((file: ServedFile) => void) | undefined
  private opened: Contract | undefined
  private byPosition: Map<number, Interaction> | undefined

  constructor(key: string, blob: StoredBlob, outline: ContractFile) {
    this.key = key
    this.blob = blob
    this.outline = outline
  }

  get contract(): Contract {
    if (!this.opened) {
      this.opened = this.peek()
      this.onOpen?.(this)
    }
    return this.opened
  }

  /** The contract, without keeping it in memory. */
  peek(): Contract {
    try {
      return this.opened ?? this.outline.read()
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
