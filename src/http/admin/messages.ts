import { Hono } from 'hono/tiny'
import type { Messages } from '../../api/messages.ts'
import { validated } from '../../api/validate.ts'
import { listMessages } from '../../messages/choose.ts'
import { targetsOf } from '../../messages/targets.ts'
import { triggerMessage } from '../../messages/trigger.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { isReader, readOnlyRefusal } from '../access.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { json, readObject, readQuery } from './json.ts'

const FILTERS = ['provider', 'consumer', 'state', 'branch'] as const

export function messageRoutes(services: Services): Hono<Env> {
  return new Hono<Env>()
    .get('/messages', async ({ env }) => {
      const query = readQuery(env, FILTERS)
      const messages = listMessages((await services.catalogFor(query.branch)).view(query.branch), query)
      return json({ messages, targets: [...targetsOf(services.settings).keys()] } satisfies Messages)
    })
    .post('/messages/:label{.+}/trigger', async ({ env }) => {
      const name = percentDecode(env.path.slice('/__admin/messages/'.length, -'/trigger'.length))
      const query = readQuery(env, [...FILTERS, 'run', 'target']) as JsonObject
      const given = validated('Trigger', { ...query, ...(await readObject(env)) })
      if (given.target && isReader(env, services.settings)) throw readOnlyRefusal()
      return json(await triggerMessage(name, given, { ...services, baseUrl: env.baseUrl }))
    })
}
