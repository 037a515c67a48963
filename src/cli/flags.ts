// What all commands add to commander: the settings as flags, and stricter, safer usage errors.
import { type Command, InvalidArgumentError, Option } from 'commander'
import { UsageError } from '../base/usage-error.ts'
import { parseSettings, resolveSettings, settingsFromEnv } from '../settings/resolve.ts'
import { flagOf, SETTING_GROUPS, SETTINGS, type SettingName, type Settings } from '../settings/table.ts'

export type SettingFlags = { readonly [Name in SettingName]?: string | string[] | true }

/** The parser of a flag that may be given several times. */
export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function notEmpty(value: string): string {
  if (!value.trim()) throw new InvalidArgumentError('It is empty.')
  return value
}

export function addSettings(command: Command, names: readonly SettingName[]): Command {
  for (const name of names) {
    const { kind, help, short, default: preset } = SETTINGS[name]
    const spelling = `${short ? `-${short}, ` : ''}--${flagOf(name)}${kind.placeholder ? ` <${kind.placeholder}>` : ''}`
    const shown = kind.placeholder && String(preset ?? '') ? ` (default ${preset})` : ''
    const option = new Option(spelling, help + (kind.repeatable ? '; repeatable' : '') + shown)
    // `--no-cors` is a setting of its own, not the opposite of `--cors`.
    option.negate = false
    if (kind.repeatable) option.argParser(repeatable)
    const [heading] = Object.entries(SETTING_GROUPS).find(([, group]) => name in group) ?? []
    command.addOption(option.helpGroup(`${heading}:`))
  }
  return command
}

/** From flags, then variables, then defaults. */
export function settingsOf(flags: SettingFlags): Settings {
  const labelOf = (name: SettingName): string => `--${flagOf(name)}`
  const flagged = parseSettings((name) => flags[name]?.toString(), labelOf)
  return resolveSettings({ ...settingsFromEnv(process.env), ...flagged })
}

/** Commander would read `--branch $UNSET --prune` as a branch called "--prune". */
export function refuseFlagsAsValues({ options }: Command, words: readonly string[]): void {
  for (const [index, word] of words.entries()) {
    const option = options.find(({ short, long }) => word === short || word === long)
    if (option?.required && /^-./.test(words[index + 1] ?? ''))
      throw new UsageError(`${word} needs a value; write one that starts with a dash as ${option.long}=VALUE`)
  }
}

/** Commander's message on one line, without the value of an unknown flag, which may be a secret. */
export function usageMessage(text: string): string {
  const withoutValue = text.replace(/^(error: unknown option '(?:--[^=']*=|-[^-])).+'/s, "$1…'")
  return withoutValue.replace('error: ', '').replace('\n(', ' (').trim()
}
