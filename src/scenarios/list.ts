// The scenarios of a catalog, for those who look at them or set them.
import { Refusal, unknownName } from '../api/refusal.ts'
import type { ScenarioState } from '../api/scenarios.ts'
import { quoted } from '../base/words.ts'
import { stepOf } from '../catalog/scenario-steps.ts'
import type { View } from '../catalog/view.ts'
import { FIRST_STATE, type Scenario, scenarioKey, scenarioOf } from '../contract/scenario.ts'
import type { StoredStates } from './stored-states.ts'

type Described = Scenario & Pick<ScenarioState, 'possibleStates'>

const shown = ({ provider, name, possibleStates }: Described, state: string): ScenarioState => ({
  provider,
  name,
  possibleStates,
  state,
})

function scenariosIn(view: View): Described[] {
  const found = new Map<string, Described>()
  for (const interaction of view.interactions()) {
    const step = stepOf(view, interaction)
    if (!step) continue
    const scenario = scenarioOf(interaction, step)
    const before = found.get(scenarioKey(scenario))?.possibleStates ?? [FIRST_STATE]
    const possibleStates = [...new Set([...before, step.requires ?? FIRST_STATE, step.next ?? FIRST_STATE])]
    found.set(scenarioKey(scenario), { ...scenario, possibleStates })
  }
  return [...found.values()]
}

export async function listScenarios(view: View, stored: StoredStates): Promise<ScenarioState[]> {
  const scenarios = scenariosIn(view)
  const states = scenarios.length ? await stored.readAll(scenarios) : []
  return scenarios.map((scenario, at) => shown(scenario, states[at] as string))
}

/** Those of other branches stay as they are. */
export async function resetScenarios(view: View, stored: StoredStates): Promise<ScenarioState[]> {
  const scenarios = scenariosIn(view)
  await stored.resetAll(scenarios)
  return scenarios.map((scenario) => shown(scenario, FIRST_STATE))
}

/** The provider is needed only when several have a scenario of that name. */
export async function setScenario(
  view: View,
  stored: StoredStates,
  { name, provider, state = FIRST_STATE }: { name: string; provider?: string | undefined; state?: string | undefined },
): Promise<ScenarioState> {
  const all = scenariosIn(view).filter((one) => (provider ?? one.provider) === one.provider)
  const [scenario, another] = all.filter((one) => one.name === name || one.name.replaceAll('/', '~') === name)
  if (!scenario) throw unknownName('scenario', name, [...new Set(all.map((one) => one.name))], 404)
  if (another) {
    const owners = `${quoted(scenario.provider)} and ${quoted(another.provider)}`
    throw new Refusal(400, 'Several scenarios', `Both ${owners} have a scenario of that name; add ?provider=NAME.`)
  }
  if (!scenario.possibleStates.includes(state))
    throw unknownName('state of this scenario', state, scenario.possibleStates)
  await stored.set(scenario, state)
  return shown(scenario, state)
}
