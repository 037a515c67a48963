// A scenario is a small state machine: a stub may answer only in one state, and may lead to another.

import { branchOf } from '../storage/branch.ts'

export const FIRST_STATE = 'Started'

/** Each provider has scenarios of its own, and so has each branch that holds stubs of it. */
export interface Scenario {
  readonly provider: string
  readonly name: string
  readonly branch?: string | undefined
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

export function scenarioOf({ provider, file }: { provider: string; file: string }, { name }: ScenarioStep): Scenario {
  return { provider, name, branch: branchOf(file) }
}

export const scenarioKey = ({ provider, name, branch }: Scenario): string =>
  JSON.stringify(branch === undefined ? [provider, name] : [provider, name, branch])
