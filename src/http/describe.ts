import type { Identity } from '../contract/interaction.ts'

/** How responses name an interaction or a message. */
export type Described = {
  readonly id: string
  readonly description: string
  readonly consumer: string
  readonly provider: string
  readonly states: readonly string[]
  readonly file: string
}

export const describe = ({ id, description, consumer, provider, states, file }: Identity): Described => ({
  id,
  description,
  consumer,
  provider,
  states: states.map(({ name }) => name),
  file,
})
