// Starts, calls and measures a server on the first core. Linux only.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { Agent, request } from 'node:http'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'

const agent = new Agent({ keepAlive: true })

export function call(port, { method = 'GET', path, headers, body }, timeout = 60_000) {
  return new Promise((resolve, reject) => {
    const read = async (reply) => ({
      status: reply.statusCode,
      headers: reply.headers,
      text: Buffer.concat(await reply.toArray()).toString(),
    })
    const options = { host: '127.0.0.1', port, method, path, headers, agent, signal: AbortSignal.timeout(timeout) }
    request(options, (reply) => resolve(read(reply)))
      .on('error', reject)
      .end(body)
  })
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}

/** Runs `commandOf(port)` until it has answered `first`, and gives how long that took. */
export async function startServer(commandOf, first) {
  const port = await freePort()
  const begun = performance.now()
  const env = { PATH: process.env.PATH, PACT_DO_NOT_TRACK: 'true' }
  const child = spawn('taskset', ['-c', '0', ...commandOf(port)], { env, stdio: ['ignore', 'ignore', 'inherit'] })
  const exited = once(child, 'exit')
  const kill = () => child.kill('SIGKILL')
  process.on('exit', kill)
  const refused = (error) =>
    error.code === 'ECONNREFUSED' && child.exitCode === null ? sleep(1) : Promise.reject(error)
  while (!(await call(port, first, 600_000).catch(refused)));
  const megabytes = (name) =>
    Number(new RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024
  return {
    port,
    startMilliseconds: performance.now() - begun,
    peakMegabytes: () => megabytes('VmHWM'),
    megabytes: () => megabytes('VmRSS'),
    async stop() {
      process.off('exit', kill)
      kill()
      await exited
    },
  }
}
