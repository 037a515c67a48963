import type { Trigger, Triggered } from '../api/messages.ts'
import { unknownName } from '../api/refusal.ts'
import type { Catalog } from '../catalog/catalog.ts'
import { renderMessage } from '../responding/render-message.ts'
import { knownRun } from '../runs/records.ts'
import type { RunStore } from '../runs/run-store.ts'
import { paramsFor, stateNames } from '../runs/states.ts'
import type { Mask } from '../secrets/mask.ts'
import type { Settings } from '../settings/table.ts'
import { chooseMessage, describeMessage } from './choose.ts'
import { actualMessage, contentAsJson } from './content.ts'
import { deliver, targetsOf } from './targets.ts'

interface TriggerContext {
  readonly settings: Settings
  readonly runStore: RunStore
  readonly mask: Mask
  readonly catalogFor: (branch: string | undefined) => Promise<Catalog>
  /** The mock's URL as the caller reaches it. */
  readonly baseUrl: string
}

/** Produces the message with this id, label or description, and posts it to the target if one is named. */
export async function triggerMessage(name: string, given: Trigger, context: TriggerContext): Promise<Triggered> {
  const { settings, runStore, mask, catalogFor, baseUrl } = context
  const { target } = given
  const targets = targetsOf(settings)
  const url = target && targets.get(target)
  if (target && !url) throw unknownName('target', target, [...targets.keys()])

  const run = given.run ? (await knownRun(runStore, given.run, 400)).settings : {}
  const { provider = run.provider, consumer = run.consumer, branch = run.branch, state } = given
  const request = given.request && actualMessage(given.request)
  const query = { name, provider, consumer, state, preferred: stateNames(run), request }
  const message = chooseMessage((await catalogFor(branch)).view(branch), query, mask)

  const forGenerators = {
    seed: settings.seed,
    params: { ...paramsFor(run, message), ...given.params },
    baseUrl: (): string => baseUrl + (given.run ? `/__run/${given.run}` : ''),
  }
  const contents = message.contents.map((content) => renderMessage(message, content, forGenerators))
  return {
    ...describeMessage(message),
    contents: contents.map(contentAsJson),
    delivery: target && url ? { target, statuses: await deliver(target, url, contents) } : null,
  }
}
