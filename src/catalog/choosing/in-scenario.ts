import type { Mismatch } from '../../contract/comparison.ts'
import { scenarioOf } from '../../contract/scenario.ts'
import { stepOf } from '../scenario-steps.ts'
import type { View } from '../view.ts'
import { type Compared, chosenCount } from './rank.ts'
import type { Selection } from './selection.ts'

/** Holds a candidate to its scenario's state. That is asked for only if all else lets the candidate answer. */
export function inScenario(compared: Compared, view: View, selection: Selection): Compared {
  const { route, interaction, comparison } = compared
  const { scenarioState, lenient, states, stateFilter } = selection
  if (!interaction.scenario || !scenarioState) return compared
  const mayAnswer = comparison.mismatches.every(({ part }) => lenient && part !== 'path')
  // A numbered file is also a provider state, and answers out of turn when that is asked for.
  const isAskedFor = chosenCount(route, states) > 0 || (stateFilter !== undefined && route.states.length > 0)
  const step = mayAnswer && !isAskedFor ? stepOf(view, interaction) : undefined
  if (!step) return compared

  const { name, requires } = step
  const state = scenarioState(scenarioOf(interaction, step))
  if (requires === undefined || requires === state) return { ...compared, step }
  const mismatch: Mismatch = {
    part: 'scenario',
    path: name,
    expected: requires,
    actual: state,
    reason: 'is in another state',
  }
  return { ...compared, comparison: { ...comparison, mismatches: [mismatch, ...comparison.mismatches] } }
}
