// Serves a folder of pacts from a built bundle on its emulator, for checks that drive a server over HTTP.
//   node scripts/launch.mjs workers|lambda|azure --dir FOLDER --port PORT [flags of serve]
// Needs Node 22. EMULATOR_URL names a storage server that is already running, which saves starting one.
import { randomUUID } from 'node:crypto'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { listAll } from '../src/storage/blob-store.ts'
import { folderStore } from '../src/storage/folder.ts'
import { CLOUDS, deploy, putAll } from '../test/support/bundles.ts'
import { forward, listen } from '../test/support/emulators.ts'

const [cloud, ...words] = process.argv.slice(2)
const flags = {}
for (const [at, word] of words.entries()) {
  if (!word.startsWith('--')) continue
  const value = words[at + 1]?.startsWith('--') === false ? words[at + 1] : 'true'
  const name = `PACTHOST_${word.slice(2).replaceAll('-', '_').toUpperCase()}`
  flags[name] = name in flags ? `${flags[name]},${value}` : value
}
const { PACTHOST_DIR: dir, PACTHOST_PORT: port = 8080, ...settings } = flags
if (!CLOUDS.includes(cloud) || !dir) {
  console.error(`Usage: launch.mjs ${CLOUDS.join('|')} --dir FOLDER --port PORT [flags of serve]`)
  process.exit(2)
}

// The emulators take free ports, and one might take ours and answer in our place. A socket that is connected to itself
// keeps the port taken, yet refuses callers. Only Linux allows that, so a failure is passed over.
const own = { host: '127.0.0.1', port: Number(port) }
const placeholder = connect({ ...own, localAddress: own.host, localPort: own.port }).on('error', () => {})

const token = randomUUID()
const env = { PACTHOST_ADMIN_TOKEN: token, ...settings }
const deployment = await deploy(cloud, { instances: 1, env, watched: false, emulatorUrl: process.env.EMULATOR_URL })
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => deployment.stop().then(() => process.exit()))

const folder = folderStore(dir)
const files = (await listAll(folder)).map(async ({ key }) => [key, (await folder.get(key)).bytes])
await putAll(deployment.pacts, await Promise.all(files))

// The port opens only now that the bucket is full. A deployment has no loopback exemption, so the admin routes
// are given their token here, unless the flags chose one.
const front = createServer((incoming, outgoing) => {
  const needsToken = /\/__(admin|broker)\b/.test(incoming.url) && !incoming.headers.authorization
  const more = needsToken && !settings.PACTHOST_ADMIN_TOKEN ? ['authorization', `Bearer ${token}`] : []
  forward(incoming, outgoing, deployment.urls[0], more)
})
if (!placeholder.destroyed) placeholder.resetAndDestroy()
console.log(`The ${cloud} bundle listens on ${(await listen(front, Number(port))).url}`)
