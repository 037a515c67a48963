import type { Identity } from '../contract/interaction.ts'
import type * as api from './common.ts'

export const describe = ({ id, description, consumer, provider, states, file }: Identity): api.Identity => ({
  id,
  description,
  consumer,
  provider,
  states: states.map(({ name }) => name),
  file,
})
