import { HEALTH_PATHS } from './health.ts'
import { HISTORY_PATHS } from './history.ts'
import { INTERACTION_PATHS } from './interactions.ts'
import { JOURNAL_PATHS } from './journal.ts'
import { LEDGER_PATHS } from './ledger.ts'
import { MESSAGE_PATHS } from './messages.ts'
import { gives, operation, type Paths } from './operation.ts'
import { PACT_PATHS } from './pacts.ts'
import { RUN_PATHS } from './runs.ts'
import { SCENARIO_PATHS } from './scenarios.ts'
import { ANY_OBJECT } from './schema.ts'
import { TRAFFIC_PATHS } from './traffic.ts'
import { WARNING_PATHS } from './warnings.ts'
import { WEBHOOK_PATHS } from './webhooks.ts'

const PATHS: Paths = {
  ...HEALTH_PATHS,
  '/openapi.json': { get: operation('getOpenApi', 'This description', { 200: gives('OpenAPI 3.1', ANY_OBJECT) }) },
  ...PACT_PATHS,
  ...HISTORY_PATHS,
  ...WARNING_PATHS,
  ...INTERACTION_PATHS,
  ...RUN_PATHS,
  ...JOURNAL_PATHS,
  ...TRAFFIC_PATHS,
  ...MESSAGE_PATHS,
  ...SCENARIO_PATHS,
  ...LEDGER_PATHS,
  ...WEBHOOK_PATHS,
}

export function openApiDocument(baseUrl: string): object {
  const schemas: Record<string, unknown> = {}
  // Moves each named schema to the components, and leaves a reference in its place.
  const paths = JSON.parse(JSON.stringify(PATHS), (_, value) => {
    if (typeof value?.title !== 'string') return value
    const { title, ...schema } = value
    schemas[title] = schema
    return { $ref: `#/components/schemas/${title}` }
  })
  return {
    openapi: '3.1.0',
    info: { title: 'pacthost admin API', version: '1' },
    servers: [{ url: `${baseUrl}/__admin` }],
    security: [{ adminToken: [] }],
    paths,
    components: { schemas, securitySchemes: { adminToken: { type: 'http', scheme: 'bearer' } } },
  }
}
