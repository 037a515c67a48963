// Runs a cloud's steps with their commands recorded instead of started.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command as Program } from 'commander'
import type { Cloud, Command } from '../../src/cli/deploy/cloud.ts'
import { deploy } from '../../src/cli/deploy/deploy.ts'
import { addCloudFlags } from '../../src/cli/deploy/flags.ts'
import type { Environment } from '../../src/settings/deployed.ts'

export const KEY = 'key-0123456789abcdef="$&'
export const TOKEN = 'token-0123456789abcdef'
export const TARGET = 'orders=https://user:hunter2@queue.example/in'
export const WEBHOOKS = JSON.stringify([
  { name: 'ci', events: ['contract_published'], request: { url: 'https://ci.example/build?token=hunter2' } },
])
export const SECRETS = { PACTHOST_ACCESS_KEY: KEY, PACTHOST_ADMIN_TOKEN: TOKEN }

export async function rehearse(cloud: Cloud, args: string[], env: Environment, answer = (_: Command): string => '') {
  const commands: Command[] = []
  const said: string[] = []
  const files: Record<string, Buffer> = {}
  let folder = ''
  let error: string | undefined
  const watched: Cloud = {
    ...cloud,
    deploy(deployment) {
      folder = deployment.folder
      return cloud.deploy(deployment)
    },
  }
  const terminal = {
    has: () => true,
    fetch: async () => Response.json({ status: 'ok' }),
    run(command: Command) {
      commands.push(command)
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isFile()) files[entry.name] = readFileSync(join(folder, entry.name))
      }
      return answer(command)
    },
    say: (line: string) => said.push(line),
    wait: async () => {},
  }
  const program = new Program().exitOverride().configureOutput({ outputError() {} })
  addCloudFlags(program, cloud).action((flags) => deploy(watched, flags, env, terminal))
  await program.parseAsync(args, { from: 'user' }).catch((thrown) => {
    error = thrown.message
  })
  return {
    commands,
    files,
    folder,
    error,
    said: said.join('\n'),
    json: (file: string) => JSON.parse(String(files[file])),
    /** All that a bystander could see. */
    visible: [...said, error, ...commands.flatMap((command) => command.args)].join('\n'),
  }
}
