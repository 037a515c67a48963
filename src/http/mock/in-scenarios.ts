// A request outside runs that touches a scenario. It is loaded on first use.
import { StoredStates } from '../../scenarios/stored-states.ts'
import { Turn } from '../../scenarios/turn.ts'
import type { Services } from '../services.ts'
import type { Outcome } from './answer.ts'
import type { Call } from './call.ts'
import { isPreflight } from './cors.ts'

export async function inSharedScenarios(
  { runStore }: Services,
  call: Call,
  answerTo: (call: Call) => Outcome | Promise<Outcome>,
): Promise<Outcome> {
  const turn = new Turn(new StoredStates(runStore.data, undefined), (scenarioState) =>
    answerTo({ ...call, scenarioState }),
  )
  const outcome = await turn.answer()
  return isPreflight(call.incoming) ? outcome : turn.advance(outcome)
}
