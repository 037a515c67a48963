import { Hono } from 'hono/tiny'
import type { Env } from '../../incoming.ts'
import { PATHS } from './paths.ts'
import { SCHEMAS } from './schemas.ts'

export function openApiRoutes(): Hono<Env> {
  return new Hono<Env>().get('/openapi.json', (c) =>
    c.json({
      openapi: '3.1.0',
      info: { title: 'pacthost admin API', version: '1' },
      servers: [{ url: `${c.env.baseUrl}/__admin` }],
      security: [{ adminToken: [] }],
      paths: PATHS,
      components: { schemas: SCHEMAS, securitySchemes: { adminToken: { type: 'http', scheme: 'bearer' } } },
    }),
  )
}
