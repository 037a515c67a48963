import { BRANCH, gives, inPath, inQuery, operation, type Paths, takes } from './operation.ts'
import { closedObject, listOf, NAME, named, namedObject, noted, TEXT, type TypeOf } from './schema.ts'

const ScenarioState = namedObject('Scenario', { provider: TEXT, name: TEXT, state: TEXT, possibleStates: listOf(TEXT) })
export type ScenarioState = TypeOf<typeof ScenarioState>

const Scenarios = namedObject('Scenarios', { scenarios: listOf(ScenarioState) })
export type Scenarios = TypeOf<typeof Scenarios>

export const ScenarioChange = named('ScenarioChange', closedObject({}, { state: noted('By default "Started".', NAME) }))

const SCOPE = [inQuery('run', "This run's scenarios, in place of those that traffic outside runs shares."), BRANCH]

export const SCENARIO_PATHS: Paths = {
  '/scenarios': {
    get: operation(
      'listScenarios',
      'Where each scenario stands',
      { 200: gives('The scenarios', Scenarios) },
      { parameters: SCOPE },
    ),
  },
  '/scenarios/reset': {
    post: operation(
      'resetScenarios',
      'Start every scenario afresh',
      { 200: gives('The scenarios', Scenarios) },
      { parameters: SCOPE },
    ),
  },
  '/scenarios/{name}/state': {
    parameters: [inPath('name', 'The name of a scenario. A slash may be spelt "~".')],
    put: operation(
      'setScenarioState',
      'Put one scenario into a state',
      { 200: gives('The scenario', ScenarioState) },
      {
        ...takes(ScenarioChange),
        parameters: [...SCOPE, inQuery('provider', 'Needed when several have a scenario of that name.')],
      },
    ),
  },
}
