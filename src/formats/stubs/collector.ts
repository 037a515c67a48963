import type { Contract, Identity, Interaction, Message, Problem, ProviderState } from '../../contract/interaction.ts'
import type { Identify } from '../identity.ts'
import type { Place } from '../place.ts'
import { ANY_CONSUMER } from '../provider-name.ts'

/** Gathers the stubs of one file of the store. */
export class Collector {
  readonly interactions: Interaction[] = []
  readonly messages: Message[] = []
  /** The size of the files that its stubs refer to, each counted as often as it is used. */
  referredBytes = 0
  /** The first file that a stub needs and cannot have. */
  lostBody: Problem | undefined
  private readonly withoutId: Omit<Interaction, 'id'>[] = []
  private count = 0
  /** The key of the file in the store, which may be a jar. */
  readonly file: string
  private readonly provider: string
  private readonly identify: Identify

  constructor(file: string, provider: string, identify: Identify) {
    this.file = file
    this.provider = provider
    this.identify = identify
  }

  identity(description: string, place: Place, states: readonly ProviderState[] = []): Identity {
    return { id: this.identify(description, states), ...this.next(description, place, states) }
  }

  /**
   * For a stub that is left out or unusually spelt. Stubs of one description are numbered for their ids, and
   * this one is numbered after the others, so that their ids do not depend on what a release can make of it.
   */
  addWithLateId(
    description: string,
    place: Place,
    stub: Omit<Interaction, keyof Identity>,
    states: readonly ProviderState[] = [],
  ): void {
    this.withoutId.push({ ...this.next(description, place, states), ...stub })
  }

  finish(): Pick<Contract, 'interactions' | 'leftOut' | 'messages'> {
    const late = this.withoutId.map((stub) => ({ id: this.identify(stub.description, stub.states), ...stub }))
    const all = [...this.interactions, ...late].sort((a, b) => a.position - b.position)
    return {
      interactions: all.filter(({ leftOutBecause }) => leftOutBecause === undefined),
      leftOut: all.filter(({ leftOutBecause }) => leftOutBecause !== undefined),
      messages: this.messages,
    }
  }

  private next(description: string, place: Place, states: readonly ProviderState[]): Omit<Identity, 'id'> {
    const { file, provider } = this
    return { description, states, consumer: ANY_CONSUMER, provider, file, position: this.count++, place: place.name }
  }
}
