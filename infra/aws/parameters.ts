import type { Secrets } from '../common/configuration.ts'

/** The stack's NoEcho parameter for each secret variable. */
export const PARAMETERS = {
  PACTHOST_ACCESS_KEY: 'AccessKey',
  PACTHOST_ADMIN_TOKEN: 'AdminToken',
  PACTHOST_MESSAGE_TARGET: 'MessageTarget',
} as const satisfies Required<Secrets>
