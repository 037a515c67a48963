// The settings of a deployed mock, checked as the mock itself will check them.
import { UsageError } from '../base/usage-error.ts'
import { type Target, targetsOf } from './message-target.ts'
import { resolveSettings, settingsFromEnv } from './resolve.ts'
import { SETTING_NAMES, SETTINGS, type SettingName, variableOf } from './table.ts'

export type Environment = Readonly<Record<string, string | undefined>>
export type Variables = Readonly<Record<string, string>>

/** The prefix of the pacts in the bucket. */
export const PACTS_PREFIX = 'pacts'
/** The prefix of what the mock stores for itself and can do without. It expires. */
export const DATA_PREFIX = 'pacthost-data'
/** The prefix of the ledger, which never expires. */
export const LEDGER_PREFIX = 'pacthost-ledger'
/** The mock is on the internet, so a key or token must be too long to guess. */
export const SHORTEST_SECRET = 16

/** The templates choose the storage, and the platform listens. */
export const LOCAL_SETTINGS = ['store', 'data', 'ledger', 'port', 'host'] as const
/** What a mock that is not open cannot do without. */
export const REQUIRED_SECRETS: readonly SettingName[] = ['accessKey', 'adminToken']

export const DEPLOYED_SETTINGS = SETTING_NAMES.filter((name) => !LOCAL_SETTINGS.some((local) => local === name))
/** Settings that stay out of templates and command lines. */
export const SECRET_SETTINGS = DEPLOYED_SETTINGS.filter((name) => SETTINGS[name].kind.secret)
export const SECRET_VARIABLES = SECRET_SETTINGS.map(variableOf)
/** The secrets that callers present. */
export const CREDENTIALS = SECRET_SETTINGS.filter((name) => SETTINGS[name].kind.credential)

export interface Configuration {
  /** Settings that anyone may see, by variable. */
  readonly variables: Variables
  readonly secrets: Variables
  readonly retentionHours: number
  /** When storage deletes the mock's own data: well after the mock has stopped showing it. */
  readonly expiryDays: number
  readonly basePath: string
  /** The message targets that are a cloud's own queues. Their addresses hold no secret. */
  readonly queues: readonly Target[]
  /** `PACTHOST_*` variables that are set but are no setting of a deployed mock. */
  readonly ignored: readonly string[]
}

/** Reads the `PACTHOST_*` variables. Throws if one is invalid. */
export function configurationOf(env: Environment): Configuration {
  const known = DEPLOYED_SETTINGS.map(variableOf)
  const given = Object.entries(env)
    .map(([name, value = '']) => [name, value.trim()] as const)
    .filter(([name, value]) => name.startsWith('PACTHOST_') && value)
  const deployed = given.filter(([name]) => known.includes(name))
  const { retentionHours, basePath, messageTarget } = resolveSettings(settingsFromEnv(Object.fromEntries(deployed)))
  return {
    variables: Object.fromEntries(deployed.filter(([name]) => !SECRET_VARIABLES.includes(name))),
    secrets: Object.fromEntries(deployed.filter(([name]) => SECRET_VARIABLES.includes(name))),
    retentionHours,
    expiryDays: Math.max(7, Math.ceil(retentionHours / 24) + 1),
    basePath,
    queues: [...targetsOf(messageTarget).values()].filter(({ kind }) => kind !== 'http' && kind !== 'amqp'),
    ignored: given.map(([name]) => name).filter((name) => !known.includes(name)),
  }
}

/** Throws unless the secrets protect the mock, or the user has asked for an open one. */
export function checkAccess(secrets: Variables, open: boolean): void {
  const missing = REQUIRED_SECRETS.map(variableOf).filter((name) => !secrets[name])
  if (!open && missing.length) {
    throw new UsageError(`Set ${missing.join(' and ')}, or pass --open for a mock that anyone can call.`)
  }
  if (open && secrets.PACTHOST_ACCESS_KEY) {
    throw new UsageError('--open asks for a mock without a key, but PACTHOST_ACCESS_KEY is set. Drop one of them.')
  }
  checkCredentials((name) => secrets[variableOf(name)], variableOf)
}

/** Throws if a key or token could be guessed, or is the same as another. `labelOf` names one in the error. */
export function checkCredentials(
  textOf: (name: SettingName) => string | undefined,
  labelOf: (name: SettingName) => string,
): void {
  const owners = new Map<string, SettingName>()
  for (const name of CREDENTIALS) {
    const text = textOf(name)
    if (text === undefined) continue
    if (text.length < SHORTEST_SECRET) {
      throw new UsageError(`${labelOf(name)} must have at least ${SHORTEST_SECRET} characters.`)
    }
    const owner = owners.get(text)
    if (owner) {
      throw new UsageError(`${labelOf(owner)} and ${labelOf(name)} must differ: whoever has one would have both.`)
    }
    owners.set(text, name)
  }
}

/** The addresses of the queues, each once and without its options. */
export const queueAddresses = ({ queues }: Pick<Configuration, 'queues'>): string[] => [
  ...new Set(queues.map(({ address }) => address.replace(/\?.*/, ''))),
]
