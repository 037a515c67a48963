// What a deployment takes from the environment, checked as the mock itself will check it.
import { resolveSettings, settingsFromEnv } from '../../src/settings/resolve.ts'
import { SETTING_NAMES, variableOf } from '../../src/settings/table.ts'

export type Environment = Readonly<Record<string, string | undefined>>
export type Variables = Readonly<Record<string, string>>

/** The prefix of the pacts in the bucket. */
export const PACTS_PREFIX = 'pacts'
/** The prefix of the runs, journals and snapshots in the bucket. */
export const DATA_PREFIX = 'pacthost-data'
/** The mock is on the internet, so a key or token must be too long to guess. */
export const SHORTEST_SECRET = 16
/** Variables that stay out of templates and command lines. A message target's URL may hold credentials. */
export const SECRET_VARIABLES = ['PACTHOST_ACCESS_KEY', 'PACTHOST_ADMIN_TOKEN', 'PACTHOST_MESSAGE_TARGET'] as const

export type Secrets = { readonly [Name in (typeof SECRET_VARIABLES)[number]]?: string }

// The templates choose the storage, and the platform listens.
const LOCAL_SETTINGS = ['store', 'data', 'port', 'host']
const DEPLOYED_VARIABLES = SETTING_NAMES.filter((name) => !LOCAL_SETTINGS.includes(name)).map(variableOf)

export interface Configuration {
  /** Settings that anyone may see, by variable. */
  readonly variables: Variables
  readonly secrets: Secrets
  readonly retentionHours: number
  /** When storage deletes the mock's own data: well after the mock has stopped showing it. */
  readonly expiryDays: number
  readonly basePath: string
  /** `PACTHOST_*` variables that are set but are no setting of a deployed mock. */
  readonly ignored: readonly string[]
}

/** Reads the `PACTHOST_*` variables. Throws if one is invalid. */
export function configurationOf(env: Environment): Configuration {
  const given = Object.entries(env)
    .map(([name, value = '']) => [name, value.trim()] as const)
    .filter(([name, value]) => name.startsWith('PACTHOST_') && value)
  const deployed = given.filter(([name]) => DEPLOYED_VARIABLES.includes(name))
  const { retentionHours, basePath } = resolveSettings(settingsFromEnv(Object.fromEntries(deployed)))
  const isSecret = (name: string): boolean => SECRET_VARIABLES.some((secret) => secret === name)
  return {
    variables: Object.fromEntries(deployed.filter(([name]) => !isSecret(name))),
    secrets: Object.fromEntries(deployed.filter(([name]) => isSecret(name))),
    retentionHours,
    expiryDays: Math.max(7, Math.ceil(retentionHours / 24) + 1),
    basePath,
    ignored: given.map(([name]) => name).filter((name) => !DEPLOYED_VARIABLES.includes(name)),
  }
}

/** Throws unless the secrets protect the mock, or the user has asked for an open one. */
export function checkAccess(secrets: Secrets, open: boolean): void {
  const names = ['PACTHOST_ACCESS_KEY', 'PACTHOST_ADMIN_TOKEN'] as const
  const missing = names.filter((name) => !secrets[name])
  if (!open && missing.length) {
    throw new Error(`Set ${missing.join(' and ')}, or pass --open for a mock that anyone can call.`)
  }
  if (open && secrets.PACTHOST_ACCESS_KEY) {
    throw new Error('--open asks for a mock without a key, but PACTHOST_ACCESS_KEY is set. Drop one of them.')
  }
  const short = names.find((name) => (secrets[name]?.length ?? SHORTEST_SECRET) < SHORTEST_SECRET)
  if (short) throw new Error(`${short} must have at least ${SHORTEST_SECRET} characters.`)
  if (!open && secrets.PACTHOST_ACCESS_KEY === secrets.PACTHOST_ADMIN_TOKEN) {
    throw new Error('PACTHOST_ACCESS_KEY and PACTHOST_ADMIN_TOKEN must differ: every caller of the mock has the key.')
  }
}
