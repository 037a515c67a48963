import { gives, operation, type Paths } from './operation.ts'
import { namedObject, oneOf, TEXT, type TypeOf } from './schema.ts'

const Health = namedObject('Health', { status: oneOf('ok', 'stale', 'unavailable') }, { detail: TEXT, cause: TEXT })
export type Health = TypeOf<typeof Health>

export const HEALTH_PATHS: Paths = {
  '/health': {
    get: operation(
      'getHealth',
      'Readiness',
      { 200: gives('Pacts are served', Health), 503: gives('Nothing is served yet', Health) },
      { security: [] },
    ),
  },
}
