#!/usr/bin/env node
import { version } from '../../package.json'
import { messageOf } from '../base/log.ts'
import { SettingError } from '../settings/resolve.ts'
import { printError, printLine } from './output.ts'
import { type Command, runCommand, UsageError } from './support/command.ts'

type Loading = Promise<{ command: Command }>

const COMMANDS = new Map<string, readonly [summary: string, load: () => Loading]>([
  ['serve', ['Serve contracts as a mock API', (): Loading => import('./commands/serve.ts')]],
  ['lint', ['Report errors, broken rules and unreachable interactions', (): Loading => import('./commands/lint.ts')]],
  ['push', ['Upload contracts to a deployed mock or a store', (): Loading => import('./commands/push.ts')]],
  [
    'pull',
    ['Copy pacts from a Pact Broker to a deployed mock or a store', (): Loading => import('./commands/pull.ts')],
  ],
  ['verify', ['Replay contracts against the real provider', (): Loading => import('./commands/verify.ts')]],
  [
    'compare',
    ["Check contracts against the provider's OpenAPI document", (): Loading => import('./commands/compare.ts')],
  ],
])

const OVERVIEW = [
  'Usage: pacthost COMMAND [OPTIONS]',
  '',
  ...[...COMMANDS].map(([name, [summary]]) => `  ${name.padEnd(9)}${summary}`),
  '',
  'pacthost COMMAND --help lists the options.',
]

async function main([name = '--help', ...words]: string[]): Promise<number> {
  if (name === 'help' && words[0]) return main([words[0], '--help'])
  const found = COMMANDS.get(name)
  if (['--version', '-v'].includes(found ? (words[0] ?? '') : name)) printLine(version)
  else if (found) return runCommand(name, found[0], (await found[1]()).command, words)
  else if (['--help', '-h', 'help'].includes(name)) OVERVIEW.forEach(printLine)
  else
    throw new UsageError(
      `${JSON.stringify(name)} is not a command; the commands are ${[...COMMANDS.keys()].join(', ')}`,
    )
  return 0
}

// When the reader of a pipe leaves, as `head` does, the command still has its work to finish or its callers to serve.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)

process.exitCode = await main(process.argv.slice(2)).catch((error: unknown) => {
  printError(`pacthost: ${messageOf(error)}`)
  return error instanceof UsageError || error instanceof SettingError ? 2 : 1
})
