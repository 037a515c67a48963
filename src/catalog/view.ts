import type { Interaction, Message } from '../contract/interaction.ts'
import type { FileState } from './file-state.ts'
import { RouteIndex } from './indexes/route-index.ts'
import { Names } from './names.ts'
import { type Unserved, unservedIn } from './problems.ts'
import { NotOpen, type ServedFile } from './served-file.ts'

const pairOf = ({ outline }: ServedFile): string =>
  JSON.stringify([outline.consumer, outline.provider, outline.format.isDocument])

/** What is served: the main files, or a branch's files over them. Each part is worked out when first needed. */
export class View {
  readonly hasPriorities: boolean
  private readonly fileStates: readonly FileState[]
  private readonly own: readonly ServedFile[]
  private readonly base: View | undefined
  private readonly cache: {
    unserved?: readonly Unserved[]
    indexes?: readonly RouteIndex[]
    replaced?: ReadonlySet<ServedFile>
    providers?: Names
    consumers?: Names
    states?: Names
    byId?: ReadonlyMap<string, Interaction>
  } = {}

  constructor(states: readonly FileState[], base?: View) {
    this.own = states.flatMap(({ served }) => served ?? [])
    this.fileStates = states
    this.hasPriorities = base?.hasPriorities || this.own.some(({ outline }) => outline.hasPriorities)
    this.base = base
  }

  /** The files and interactions that are known not to be served. */
  get unserved(): readonly Unserved[] {
    this.cache.unserved ??= [...this.fileStates.flatMap(unservedIn), ...(this.base?.unserved ?? [])]
    return this.cache.unserved
  }

  /** A branch shares the main index, so a user of these must ask `serves` about each file. */
  get indexes(): readonly RouteIndex[] {
    this.cache.indexes ??= [new RouteIndex(this.own), ...(this.base?.indexes ?? [])]
    return this.cache.indexes
  }

  /** False for a main file that this branch replaces. */
  serves(file: ServedFile): boolean {
    if (!this.base) return true
    if (!this.cache.replaced) {
      const pairs = new Set(this.own.map(pairOf))
      this.cache.replaced = new Set(this.base.own.filter((one) => pairs.has(pairOf(one))))
    }
    return !this.cache.replaced.has(file)
  }

  get files(): readonly ServedFile[] {
    return this.base ? [...this.base.own.filter((file) => this.serves(file)), ...this.own] : this.own
  }

  get providers(): Names {
    this.cache.providers ??= new Names(this.files.map(({ outline }) => outline.provider))
    return this.cache.providers
  }

  get consumers(): Names {
    this.cache.consumers ??= new Names(this.files.map(({ outline }) => outline.consumer))
    return this.cache.consumers
  }

  /** The states of interactions and messages alike. */
  get states(): Names {
    this.cache.states ??= new Names([
      ...this.files.flatMap(({ routes }) => routes.states),
      ...this.messages().flatMap((message) => message.states.map((state) => state.name)),
    ])
    return this.cache.states
  }

  /** Reads every file whole. */
  interactions(): Interaction[] {
    return this.files.flatMap((file) => file.contract.interactions)
  }

  /** Reads every file whole. */
  interaction(id: string): Interaction | undefined {
    this.cache.byId ??= new Map(this.interactions().map((interaction) => [interaction.id, interaction]))
    return this.cache.byId.get(id)
  }

  messages(): Message[] {
    const files = this.files.filter(({ outline }) => outline.messageCount)
    if (!files.every(({ isOpen }) => isOpen)) throw new NotOpen(files)
    return files.flatMap((file) => file.contract.messages)
  }
}
