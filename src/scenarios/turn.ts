// One request's turn in the scenarios: read the states that matter, answer, and move on with a conditional write.
import { type Scenario, scenarioKey } from '../contract/scenario.ts'
import { RACE_LOST, retrying } from '../runs/retry.ts'
import { stamp } from '../runs/stamp.ts'
import { noStateRead, StateNeeded } from './state-needed.ts'
import type { StoredState, StoredStates } from './stored-states.ts'

export interface Answer {
  /** Where the scenario of the stub that answered goes next. */
  readonly move?: (Scenario & { readonly to: string }) | undefined
}

const MOVES_REMEMBERED = 8

export class Turn<Given extends Answer> {
  private readonly states: StoredStates
  private readonly answerIn: (stateOf: (scenario: Scenario) => string) => Given | Promise<Given>
  private readonly known = new Map<string, StoredState>()

  /** `answerIn` is called again whenever more is known, so it must change nothing. */
  constructor(states: StoredStates, answerIn: Turn<Given>['answerIn']) {
    this.states = states
    this.answerIn = answerIn
  }

  /** The answer as the scenarios stand. A request that touches none costs no storage call. */
  async answer(): Promise<Given> {
    for (;;) {
      try {
        return await this.answerIn((scenario) => this.known.get(scenarioKey(scenario))?.state ?? noStateRead(scenario))
      } catch (error) {
        if (!(error instanceof StateNeeded)) throw error
        this.known.set(scenarioKey(error.scenario), await this.states.read(error.scenario))
      }
    }
  }

  /** Makes the answer's move. If another request moved first, this one is answered anew, and that answer is given. */
  advance(first: Given): Promise<Given> {
    const mine = stamp()
    let answer = first
    let hasTried = false
    return retrying('advance a scenario', async () => {
      if (hasTried && answer.move) {
        const stored = await this.states.read(answer.move)
        if (stored.movedBy.includes(mine)) return answer
        this.known.clear()
        this.known.set(scenarioKey(answer.move), stored)
        answer = await this.answer()
      }
      const { move } = answer
      const before = move && this.known.get(scenarioKey(move))
      if (!before || before.state === move.to) return answer
      hasTried = true
      const after = { state: move.to, movedBy: [...before.movedBy, mine].slice(-MOVES_REMEMBERED) }
      return (await this.states.write(move, after, { etag: before.etag })) ? answer : RACE_LOST
    })
  }
}
