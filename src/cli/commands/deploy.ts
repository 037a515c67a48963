import { delimiter, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import type { Command } from 'commander'
import { aws } from '../deploy/aws/steps.ts'
import { azure } from '../deploy/azure/steps.ts'
import type { Cloud, Flags } from '../deploy/cloud.ts'
import { cloudflare } from '../deploy/cloudflare/steps.ts'
import { deploy } from '../deploy/deploy.ts'
import { addCloudFlags } from '../deploy/flags.ts'
import { isOnPath, runInTerminal } from '../deploy/tools.ts'
import { printError, printLine } from '../output.ts'

const LINE_BREAK = /\r?\n/
const SETTINGS_HELP = `
PACTHOST_ACCESS_KEY and PACTHOST_ADMIN_TOKEN protect the mock; other PACTHOST_* settings are passed on.`

function say(text: string): void {
  for (const line of text.split(LINE_BREAK)) printLine(line)
}

/** An error is printed on one line, and a tool's own message may have many. */
function failWithLastLine(error: Error): never {
  const lines = error.message.split(LINE_BREAK)
  error.message = lines.pop() ?? ''
  for (const line of lines) printError(line)
  throw error
}

async function deployTo(cloud: Cloud, flags: Flags): Promise<void> {
  // Left alone, a signal would end the process without removing the folder that holds the secrets.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130))
  // A tool that is installed in the project is found with or without npx.
  process.env.PATH = [process.env.PATH, resolve('node_modules', '.bin')].filter(Boolean).join(delimiter)
  const terminal = { has: isOnPath, run: runInTerminal, say, wait: setTimeout, fetch }
  await deploy(cloud, flags, process.env, terminal).catch(failWithLastLine)
}

export function define(command: Command): void {
  for (const cloud of [aws, azure, cloudflare]) {
    addCloudFlags(command.command(cloud.id).description(cloud.summary), cloud)
      .addHelpText('after', `${SETTINGS_HELP}\nSee docs/guides/${cloud.id}.md.`)
      .action((flags: Flags) => deployTo(cloud, flags))
  }
  command.addHelpText('after', '\nEach takes --name, --open and --dry-run. For the rest: pacthost deploy aws --help')
}
