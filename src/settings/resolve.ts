import { messageOf } from '../base/log.ts'
import { UsageError } from '../base/usage-error.ts'
import { isServiceAddress } from './stray-variables.ts'
import { type GivenSettings, SETTING_NAMES, SETTINGS, type SettingName, type Settings, variableOf } from './table.ts'

export class SettingError extends UsageError {}

/** Validates the settings that `textOf` finds. An error names the setting as `labelOf` spells it. */
export function parseSettings(
  textOf: (name: SettingName) => string | undefined,
  labelOf: (name: SettingName) => string,
): GivenSettings {
  const given: Record<string, unknown> = {}
  for (const name of SETTING_NAMES) {
    const text = textOf(name)
    try {
      if (text !== undefined) given[name] = SETTINGS[name].kind.parse(text)
    } catch (error) {
      throw new SettingError(`${labelOf(name)} ${messageOf(error)}`)
    }
  }
  return given
}

/** The settings that `PACTHOST_*` variables give. An empty variable counts as unset. */
export function settingsFromEnv(env: Readonly<Record<string, unknown>>): GivenSettings {
  const textOf = (name: SettingName): string | undefined => {
    const text = String(env[variableOf(name)] ?? '')
    return text && !isServiceAddress(variableOf(name), text) ? text : undefined
  }
  return parseSettings(textOf, variableOf)
}

/** Validates `given` and fills in the defaults. */
export function resolveSettings(given: GivenSettings): Settings {
  const textOf = (name: SettingName): string | undefined => {
    const value = given[name]
    return value === undefined || (Array.isArray(value) && !value.length) ? undefined : String(value)
  }
  const defaults = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].default]))
  const settings = { ...defaults, ...parseSettings(textOf, String) } as Settings
  if (settings.readToken !== undefined && settings.readToken === settings.adminToken) {
    throw new SettingError('the read token must differ from the admin token')
  }
  return settings
}
