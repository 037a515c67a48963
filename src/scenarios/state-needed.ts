import type { Scenario } from '../contract/scenario.ts'

/** Choosing cannot wait for the store, so it stops with this, and is begun again once the state has been read. */
export class StateNeeded extends Error {
  readonly scenario: Scenario

  constructor(scenario: Scenario) {
    super(`The state of the scenario ${scenario.name} has not been read`)
    this.scenario = scenario
  }
}

export function noStateRead(scenario: Scenario): never {
  throw new StateNeeded(scenario)
}
