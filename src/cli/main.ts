#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { messageOf } from '../base/log.ts'
import { UsageError } from '../base/usage-error.ts'
import { refuseFlagsAsValues, usageMessage } from './flags.ts'
import { printError, printLine } from './output.ts'

type Loading = Promise<{ define(command: Command): void }>

const COMMANDS: readonly (readonly [name: string, summary: string, load: () => Loading])[] = [
  ['serve', 'Serve contracts as a mock API', (): Loading => import('./commands/serve.ts')],
  ['lint', 'Report errors, broken rules and unreachable interactions', (): Loading => import('./commands/lint.ts')],
  ['push', 'Upload contracts to a deployed mock or a store', (): Loading => import('./commands/push.ts')],
  ['pull', 'Copy pacts from a Pact Broker to a deployed mock or a store', (): Loading => import('./commands/pull.ts')],
  ['history', 'List, compare and restore replaced contracts', (): Loading => import('./commands/history.ts')],
  ['branches', 'List, compare and delete branches', (): Loading => import('./commands/branches.ts')],
  ['clean-up', 'Prune old versions from the ledger', (): Loading => import('./commands/clean-up.ts')],
  ['verify', 'Replay contracts against the real provider', (): Loading => import('./commands/verify.ts')],
  ['compare', "Check contracts against a provider's OpenAPI document", (): Loading => import('./commands/compare.ts')],
  ['deploy', 'Put the mock on AWS, Azure or Cloudflare', (): Loading => import('./commands/deploy.ts')],
]

async function main(words: string[]): Promise<void> {
  const program = new Command('pacthost')
    .version(version, '-v, --version', 'Show the version')
    .helpOption('-h, --help', 'Show this text')
    .helpCommand('help [command]', "Show a command's options")
    .configureHelp({ helpWidth: process.stdout.columns < 100 ? 80 : 100, subcommandTerm: (one) => one.name() })
    .configureOutput({ outputError: (text) => printError(`pacthost: ${usageMessage(text)}`) })
    // Else a `-v` anywhere would print the version and succeed, in place of the command.
    .enablePositionalOptions()
    .hook('preAction', (_, command) => refuseFlagsAsValues(command, words))
    .exitOverride()
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).description(summary)
    if (words[0] === name && ['-v', '--version'].includes(words[1] ?? '')) return printLine(version)
    if (words.includes(name)) (await load()).define(command)
  }
  await program.parseAsync(words.length ? words : ['--help'], { from: 'user' })
}

// When the reader of a pipe leaves, as `head` does, the command still has its work to finish or its callers to serve.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)

await main(process.argv.slice(2)).catch((error: unknown) => {
  // Commander has printed its own message, and also throws after help.
  if (!(error instanceof CommanderError)) printError(`pacthost: ${messageOf(error)}`)
  else if (error.exitCode === 0) return
  process.exitCode = error instanceof UsageError || error instanceof CommanderError ? 2 : 1
})
