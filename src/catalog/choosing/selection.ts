import { ANY_METHOD } from '../../contract/interaction.ts'
import type { Scenario } from '../../contract/scenario.ts'
import type { Entry } from '../indexes/route-index.ts'

/** How a caller narrows and steers the choice. Names are spelt as in the contracts. */
export interface Selection {
  readonly provider?: string | undefined
  readonly consumer?: string | undefined
  /** Interactions in these states are preferred. */
  readonly states: readonly string[]
  /** Interactions whose states fail this are left out. */
  readonly stateFilter?: ((states: readonly string[]) => boolean) | undefined
  readonly lenient?: boolean | undefined
  /** Where a scenario stands. Without this, a stub answers in every state. */
  readonly scenarioState?: ((scenario: Scenario) => string) | undefined
}

/** What leaves an entry out, if anything does. */
export function exclusionOf(
  { file, route }: Entry,
  selection: Selection,
): 'provider' | 'consumer' | 'state' | undefined {
  if (selection.provider !== undefined && file.outline.provider !== selection.provider) return 'provider'
  if (file.outline.format.isDocument) {
    // A document is for every consumer, and answers without a state as well as in each of its own.
    return !selection.stateFilter || selection.stateFilter(route.states) || selection.stateFilter([])
      ? undefined
      : 'state'
  }
  if (selection.consumer !== undefined && file.outline.consumer !== selection.consumer) return 'consumer'
  return selection.stateFilter && !selection.stateFilter(route.states) ? 'state' : undefined
}

export const hasMethod = ({ route }: Entry, method: string): boolean =>
  route.method === method || route.method === ANY_METHOD
