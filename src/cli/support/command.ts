import { type ParseArgsConfig, parseArgs } from 'node:util'
import { messageOf } from '../../base/log.ts'
import { nearestNames } from '../../base/nearest-names.ts'
import { parseSettings, resolveSettings, settingsFromEnv } from '../../settings/resolve.ts'
import { flagOf, type GivenSettings, SETTINGS, type SettingName, type Settings } from '../../settings/table.ts'
import { printLine } from '../output.ts'

/** The command line is wrong; the exit code is 2. */
export class UsageError extends Error {}

/** A flag that belongs to a command rather than to the settings. */
export interface Option {
  readonly help: string
  /** Absent for a switch. */
  readonly placeholder?: string | undefined
  readonly short?: string | undefined
}

export interface Input {
  readonly paths: readonly string[]
  /** From flags, then variables, then defaults. */
  readonly settings: Settings
  /** Only the settings given by flags. */
  readonly flagged: GivenSettings
  /** The last value of an option. */
  one(flag: string): string | undefined
  /** Every value of an option. */
  all(flag: string): readonly string[]
  has(flag: string): boolean
}

export interface Command {
  /** What follows the name, such as `PATH… --to STORE`. Only with `PATH…` does the command take, and need, paths. */
  readonly usage: string
  readonly options: Readonly<Record<string, Option>>
  readonly settings: readonly SettingName[]
  /** Gives the exit code. */
  run(input: Input): Promise<number>
}

function optionsOf({ options, settings }: Command): Map<string, Option> {
  const all = new Map(Object.entries(options))
  for (const name of settings) {
    const { kind, help, short, default: preset } = SETTINGS[name]
    const shown = kind.placeholder && String(preset ?? '') ? ` (default ${preset})` : ''
    all.set(flagOf(name), {
      help: help + (kind.repeatable ? '; repeatable' : '') + shown,
      placeholder: kind.placeholder,
      short,
    })
  }
  return all.set('help', { help: 'Show this text', short: 'h' })
}

function printHelp(name: string, summary: string, command: Command): void {
  const rows = [...optionsOf(command)].map(([flag, { short, placeholder, help }]) => ({
    left: `${short ? `-${short},` : '   '} --${flag} ${placeholder ?? ''}`,
    help,
  }))
  const width = Math.max(...rows.map(({ left }) => left.length))
  const lines = rows.map(({ left, help }) => `  ${left.padEnd(width)}  ${help}`)
  for (const line of [`Usage: pacthost ${name} ${command.usage}`, '', `${summary}.`, '', ...lines]) printLine(line)
}

function parse(
  words: string[],
  known: ReadonlyMap<string, Option>,
): { values: Record<string, unknown[]>; positionals: string[] } {
  const options: ParseArgsConfig['options'] = {}
  for (const [flag, { placeholder, short }] of known) {
    options[flag] = { type: placeholder ? 'string' : 'boolean', multiple: true, ...(short && { short }) }
  }
  try {
    const { values, positionals } = parseArgs({ args: words, options, allowPositionals: true })
    return { values: values as Record<string, unknown[]>, positionals }
  } catch (error) {
    const unknown = /^Unknown option '(.+?)'/.exec(messageOf(error))?.[1]
    if (!unknown) throw new UsageError(messageOf(error).replaceAll('\n', ' '))
    throw new UsageError(
      `${unknown} is not an option; the nearest is --${nearestNames(unknown.replace(/^-+/, ''), [...known.keys()], 1)}`,
    )
  }
}

export async function runCommand(name: string, summary: string, command: Command, words: string[]): Promise<number> {
  const { values, positionals: paths } = parse(words, optionsOf(command))
  if (values.help) {
    printHelp(name, summary, command)
    return 0
  }
  if (command.usage.includes('PATH…') !== paths.length > 0) {
    throw new UsageError(
      `${name} ${paths.length ? 'takes only options' : 'needs a file or folder'}: pacthost ${name} ${command.usage}`,
    )
  }
  const all = (flag: string): string[] => (values[flag] ?? []).map(String)
  const textOf = (setting: SettingName): string | undefined => {
    const given = command.settings.includes(setting) ? all(flagOf(setting)) : []
    return SETTINGS[setting].kind.repeatable && given.length ? given.join(',') : given.at(-1)
  }
  const flagged = parseSettings(textOf, (setting) => `--${flagOf(setting)}`)
  const settings = resolveSettings({ ...settingsFromEnv(process.env), ...flagged })
  return command.run({ paths, settings, flagged, all, one: (flag) => all(flag).at(-1), has: (flag) => flag in values })
}
