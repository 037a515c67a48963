import { Restore } from './history.ts'
import { Trigger } from './messages.ts'
import { RunSettings, StateChange } from './runs.ts'
import { ScenarioChange } from './scenarios.ts'
import { closedObject } from './schema.ts'
import { DefaultRunChoice } from './traffic.ts'

/** The bodies that are validated. Each is given to the one compiled validator under its name here. */
export default closedObject({}, { DefaultRunChoice, Restore, RunSettings, ScenarioChange, StateChange, Trigger })
