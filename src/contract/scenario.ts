// A scenario is a small state machine: a stub may answer only in one state, and may lead to another.

export const FIRST_STATE = 'Started'

/** Each provider has scenarios of its own. */
export interface Scenario {
  readonly provider: string
  readonly name: string
}

/** A stub's part in a scenario. */
export interface ScenarioStep {
  readonly name: string
  /** Undefined when it answers in any state. */
  readonly requires?: string | undefined
  readonly next?: string | undefined
  /** One of Spring's numbered files. Its states follow from where this name sorts among the others. */
  readonly numberedFile?: string | undefined
}

export const scenarioKey = ({ provider, name }: Scenario): string => JSON.stringify([provider, name])
