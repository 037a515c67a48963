import type { Fitting } from '../../contract/operation.ts'
import type { NearMiss } from './explain.ts'
import type { Compared } from './rank.ts'

/** A lenient hit has mismatches: those that were overlooked. The interaction may be a stub that is left out. */
export interface Hit extends Pick<Compared, 'interaction' | 'comparison' | 'step'> {
  readonly result: 'hit'
  /** Interactions in a chosen state, with the request's method and path, that did not match while this one did. */
  readonly passedOver: readonly NearMiss[]
  /** For a response of an OpenAPI operation. */
  readonly fitting?: Omit<Fitting, 'echo'>
}
