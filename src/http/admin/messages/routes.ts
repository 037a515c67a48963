import { Hono } from 'hono/tiny'
import { renderMessage } from '../../../responding/render-message.ts'
import { paramsFor, stateNames } from '../../../runs/states.ts'
import { percentDecode } from '../../../syntax/http/url.ts'
import type { JsonObject } from '../../../syntax/json/value.ts'
import { catalogOf, unknownName } from '../../catalog-access.ts'
import type { Env, Incoming } from '../../incoming.ts'
import { knownRun } from '../../mock/archive.ts'
import type { Services } from '../../services.ts'
import { json, readObject, readQuery, validated } from '../exchange.ts'
import { chooseMessage, describeMessage, messagesIn } from './choose.ts'
import { actualMessage, type Carried, carried, exampleOf } from './content.ts'
import { deliver, targetsOf } from './targets.ts'

const NARROWING = ['provider', 'consumer', 'state', 'branch'] as const
const CHOICES = [...NARROWING, 'run', 'target'] as const

type Trigger = Readonly<Partial<Record<(typeof CHOICES)[number], string>>> & {
  readonly params?: JsonObject
  readonly request?: Carried
}

export function messageRoutes(services: Services): Hono<Env> {
  const { liveCatalog, settings, mask } = services
  const targets = targetsOf(settings)

  async function trigger(incoming: Incoming, name: string): Promise<JsonObject> {
    const given = validated<Trigger>('Trigger', { ...readQuery(incoming, CHOICES), ...(await readObject(incoming)) })
    const { target, request } = given
    const url = target && targets.get(target)
    if (target && !url) throw unknownName('target', target, [...targets.keys()])
    const run = given.run ? (await knownRun(services, given.run, 400)).settings : {}
    const { provider = run.provider, consumer = run.consumer, branch = run.branch, state } = given
    const wish = {
      name,
      provider,
      consumer,
      state,
      preferred: stateNames(run),
      request: request && actualMessage(request),
    }
    const message = chooseMessage(catalogOf(await liveCatalog.current()).view(branch), wish, mask)
    const context = {
      seed: settings.seed,
      params: { ...paramsFor(run, message), ...given.params },
      baseUrl: (): string => incoming.baseUrl + (given.run ? `/__run/${given.run}` : ''),
    }
    const contents = message.contents.map((content) => renderMessage(message, content, context))
    const answer = { ...describeMessage(message), contents: contents.map(carried) }
    return { ...answer, delivery: target && url ? { target, statuses: await deliver(target, url, contents) } : null }
  }

  return new Hono<Env>()
    .get('/messages', async (c) => {
      const query = readQuery(c.env, NARROWING)
      const messages = messagesIn(catalogOf(await liveCatalog.current()).view(query.branch), query).map((message) => ({
        ...describeMessage(message),
        request: message.request ? exampleOf(message.request) : null,
        contents: message.contents.map(exampleOf),
      }))
      return json({ messages, targets: [...targets.keys()] })
    })
    .post('/messages/:label{.+}/trigger', async ({ env }) =>
      json(await trigger(env, percentDecode(env.path.slice('/__admin/messages/'.length, -'/trigger'.length)))),
    )
}
