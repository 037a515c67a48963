import { Hono } from 'hono/tiny'
import type { Messages } from '../../api/messages.ts'
import { validated } from '../../api/validate.ts'
import { listMessages } from '../../messages/choose.ts'
import { triggerMessage } from '../../messages/trigger.ts'
import { targetsOf } from '../../settings/message-target.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { isReader, readOnlyRefusal } from '../access.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { json, readObject, readQuery } from './json.ts'

const FILTERS = ['provider', 'consumer', 'state', 'branch', 'environment'] as const

export function messageRoutes(services: Services): Hono<Env> {
  return new Hono<Env>()
    .get('/messages', async ({ env }) => {
      const query = readQuery(env, FILTERS)
      const messages = listMessages(
        (await services.catalogFor(query.branch, query.environment)).view(query.branch),
        query,
      )
      return json({ messages, targets: [...targetsOf(services.settings.messageTarget).keys()] } satisfies Messages)
    })
    .post('/messages/:label{.+}/trigger', async ({ env }) => {
      const name = percentDecode(env.path.slice('/__admin/messages/'.length, -'/trigger'.length))
      const query = readQuery(env, [...FILTERS, 'run', 'target']) as JsonObject
      const given = validated('Trigger', { ...query, ...(await readObject(env)) })
      const caller = { baseUrl: env.baseUrl, isReader: isReader(env, services.settings) }
      if (given.target && caller.isReader) throw readOnlyRefusal()
      return json(await triggerMessage(name, given, { ...services, ...caller }))
    })
}
