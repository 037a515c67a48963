// Runs a command while S3 and Azurite listen on loopback, each with an empty bucket called "contracts".
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { azurite, s3 } from '../../support/emulators.ts'

const env = { PATH: process.env.PATH }
const servers = []
for (const emulator of [s3, azurite]) {
  const server = await emulator.start()
  servers.push(server)
  await emulator.create(server.url, 'contracts')
  Object.assign(env, emulator.env(server.url))
}
const [command, ...words] = process.argv.slice(2)
const [code] = await once(spawn(command, words, { stdio: 'inherit', env }), 'exit')
await Promise.all(servers.map((server) => server.stop()))
process.exitCode = code ?? 1
