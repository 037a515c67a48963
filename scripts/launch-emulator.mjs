// Runs a command with one cloud's storage emulator started, and its address in EMULATOR_URL.
//   node scripts/launch-emulator.mjs workers|lambda|azure COMMAND…
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { EMULATORS } from '../test/support/bundles.ts'

const [cloud, command, ...args] = process.argv.slice(2)
// R2 has no server of its own: it runs inside each workerd.
const server = await EMULATORS[cloud]?.start()
const child = spawn(command, args, { stdio: 'inherit', env: { ...process.env, EMULATOR_URL: server?.url } })
const [code] = await once(child, 'exit')
await server?.stop()
process.exitCode = code ?? 1
