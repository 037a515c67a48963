import type { Trigger, Triggered } from '../api/messages.ts'
import { invalid, Refusal, unknownName } from '../api/refusal.ts'
import type { Log } from '../base/log.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import type { QueueDrivers } from '../queues/driver.ts'
import { renderMessage } from '../responding/render-message.ts'
import { knownRun } from '../runs/records.ts'
import type { RunStore } from '../runs/run-store.ts'
import { paramsFor, stateNames } from '../runs/states.ts'
import type { Mask } from '../secrets/mask.ts'
import { type Target, targetsOf } from '../settings/message-target.ts'
import type { Settings } from '../settings/table.ts'
import { field } from '../syntax/json/value.ts'
import { chooseMessage, describeMessage } from './choose.ts'
import { actualMessage, contentAsJson } from './content.ts'
import { type Delivery, deliver } from './deliver.ts'

interface TriggerContext {
  readonly settings: Settings
  readonly runStore: RunStore
  readonly mask: Mask
  readonly log: Log
  readonly queues: QueueDrivers
  readonly catalogFor: (branch: string | undefined, environment?: string) => Promise<Catalog>
  /** The mock's URL as the caller reaches it. */
  readonly baseUrl: string
  /** The caller has the read token, and may send nothing. */
  readonly isReader: boolean
}

/** Produces the message with this id, label or description, and sends it to the target that the caller or it names. */
export async function triggerMessage(name: string, given: Trigger, context: TriggerContext): Promise<Triggered> {
  const { settings, runStore, mask, catalogFor, baseUrl } = context
  const targets = targetsOf(settings.messageTarget)
  const named = namedTarget(given, targets)

  const run = given.run ? (await knownRun(runStore, given.run, 400)).settings : {}
  const { provider = run.provider, consumer = run.consumer, branch = run.branch, state } = given
  const request = given.request && actualMessage(given.request)
  const query = { name, provider, consumer, state, preferred: stateNames(run), request }
  const catalog = await catalogFor(branch, given.environment ?? run.environment)
  const message = chooseMessage(catalog.view(branch), query, mask)

  const forGenerators = {
    seed: settings.seed,
    params: { ...paramsFor(run, message), ...given.params },
    baseUrl: (): string => baseUrl + (given.run ? `/__run/${given.run}` : ''),
  }
  const contents = message.contents.map((content) => renderMessage(message, content, forGenerators))
  const target = given.send === false ? undefined : (named ?? targetBySentTo(contents, targets))
  return {
    ...describeMessage(message),
    contents: contents.map(contentAsJson),
    delivery: target ? await send(target, contents, context) : null,
  }
}

function namedTarget({ target, send }: Trigger, targets: ReadonlyMap<string, Target>): Target | undefined {
  if (!target) return undefined
  if (send === false) throw invalid('Give a target or "send": false, not both.')
  if (!targets.has(target)) throw unknownName('target', target, [...targets.keys()])
  return targets.get(target)
}

function targetBySentTo(contents: readonly ActualMessage[], targets: ReadonlyMap<string, Target>): Target | undefined {
  const names = contents.map(({ metadata }) => field(metadata, 'sentTo'))
  const [first, ...others] = new Set(names.map((name) => (typeof name === 'string' ? targets.get(name) : undefined)))
  if (others.length) throw invalid('The responses of this message differ in sentTo. Give a target, or "send": false.')
  return first
}

async function send(target: Target, contents: readonly ActualMessage[], context: TriggerContext): Promise<Delivery> {
  if (context.isReader) {
    const detail = `The read token cannot send to "${target.name}". Give "send": false to only produce the message.`
    throw new Refusal(403, 'Read-only token', detail)
  }
  const delivery = await deliver(target, contents, context.queues)
  if (delivery.omitted) {
    context.log.warn?.(`The target "${target.name}" has no place for the metadata ${JSON.stringify(delivery.omitted)}`)
  }
  return delivery
}
