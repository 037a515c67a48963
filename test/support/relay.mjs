// Carries connections across the edge of a network namespace. As a program: node relay.mjs SOCKET_PATH PORT
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { pipeline } from 'node:stream'
import { fileURLToPath } from 'node:url'

/** Each address is what `listen` and `connect` take. */
export async function relay(from, to) {
  const server = createServer((near) => pipeline(near, connect(to), near, () => {}))
  await once(server.listen(from), 'listening')
  return server
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await relay({ path: process.argv[2] }, { host: '127.0.0.1', port: Number(process.argv[3]) })
  console.log('listening')
}
