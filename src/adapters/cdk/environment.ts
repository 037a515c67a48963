// From the construct's settings and secrets to the function's variables, checked at synthesis.
import { type SecretValue, Token } from 'aws-cdk-lib'
import {
  checkCredentials,
  DEPLOYED_SETTINGS,
  type LOCAL_SETTINGS,
  REQUIRED_SECRETS,
  SECRET_SETTINGS,
  type Variables,
} from '../../settings/deployed.ts'
import { parseSettings } from '../../settings/resolve.ts'
import { type GivenSettings, type SettingName, variableOf } from '../../settings/table.ts'

export interface EnvironmentProps {
  /** `accessKey` and `adminToken`, which are required unless the mock is open, and any other secret setting. */
  readonly secrets?: { readonly [Name in SettingName]?: SecretValue }
  /** Do without an access key: anyone with the URL can call the mock. */
  readonly open?: boolean
  /** Settings that are no secret, as `createApp` names them. They are written into the template. */
  readonly settings?: Omit<GivenSettings, (typeof LOCAL_SETTINGS)[number]>
}

const namesIn = (given: object): string[] => Object.entries(given).flatMap(([name, value]) => (value ? [name] : []))

function checkNames({ secrets = {}, settings = {}, open }: EnvironmentProps): void {
  const isSecret = (name: string): boolean => SECRET_SETTINGS.some((secret) => secret === name)
  for (const name of namesIn(settings)) {
    if (isSecret(name)) throw new Error(`settings.${name} would be written into the template: put it in secrets.`)
    if (!DEPLOYED_SETTINGS.some((known) => known === name)) {
      throw new Error(`settings.${name} is no setting of a deployed mock.`)
    }
  }
  const stray = namesIn(secrets).find((name) => !isSecret(name))
  if (stray) throw new Error(`secrets.${stray} is not one of ${SECRET_SETTINGS.join(', ')}.`)

  const missing = REQUIRED_SECRETS.filter((name) => !secrets[name]).map((name) => `secrets.${name}`)
  if (!open && missing.length) {
    throw new Error(`Give ${missing.join(' and ')}, or set open for a mock that anyone can call.`)
  }
  if (open && secrets.accessKey) throw new Error('open asks for a mock without a key, but secrets.accessKey is given.')
}

export function environmentOf(props: EnvironmentProps): Variables {
  checkNames(props)
  const settings: GivenSettings = props.settings ?? {}
  const texts = new Map<SettingName, string>()
  for (const name of DEPLOYED_SETTINGS) {
    const secret = props.secrets?.[name]
    if (typeof secret === 'string') throw new Error(`secrets.${name} must be a SecretValue, not a string.`)
    // A secret unwraps to a reference, which CloudFormation resolves.
    const text = secret ? secret.unsafeUnwrap() : String(settings[name] ?? '')
    if (secret || text) texts.set(name, text)
  }

  // What CloudFormation has yet to resolve is checked by the mock when it starts.
  const known = (name: SettingName): string | undefined => {
    const isLater = Token.isUnresolved(texts.get(name)) || Token.isUnresolved(settings[name])
    return isLater ? undefined : texts.get(name)
  }
  const labelOf = (name: SettingName): string => `${SECRET_SETTINGS.includes(name) ? 'secrets' : 'settings'}.${name}`
  parseSettings(known, labelOf)
  checkCredentials(known, labelOf)
  return Object.fromEntries([...texts].map(([name, text]) => [variableOf(name), text]))
}
