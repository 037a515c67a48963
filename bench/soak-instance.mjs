// One instance for the soak, in a process of its own, over the bucket `bench` of an S3 on loopback.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

const COMMANDS = {
  serve: ['dist/cli.js', 'serve', '-p', '0'],
  lambda: ['test/support/bundles/lambda-host.mjs', 'dist/lambda/index.mjs'],
}
const REPORTER = `process.on('message', () => { gc(); gc(); process.send(process.memoryUsage()) })`

export const KINDS = Object.keys(COMMANDS)

export async function startInstance(kind, storeUrl, refreshSeconds) {
  const env = {
    AWS_ENDPOINT_URL_S3: storeUrl,
    AWS_ACCESS_KEY_ID: 'dummy',
    AWS_SECRET_ACCESS_KEY: 'dummy',
    AWS_EC2_METADATA_DISABLED: 'true',
    PACTHOST_STORE: 's3://bench/pacts',
    PACTHOST_LOGLEVEL: 'error',
    PACTHOST_REFRESH_SECONDS: refreshSeconds,
  }
  const flags = ['--expose-gc', '--import', `data:text/javascript,${encodeURIComponent(REPORTER)}`]
  const child = spawn(process.execPath, [...flags, ...COMMANDS[kind]], {
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  })
  process.on('exit', () => child.kill('SIGKILL'))
  const port = await new Promise((resolve, reject) => {
    child.on('exit', (code) => reject(new Error(`The ${kind} instance ended with code ${code}`)))
    function readPort(line) {
      const [, announced] = /(?:Serving .* at|listens on) http:\/\/127\.0\.0\.1:(\d+)/.exec(line) ?? []
      if (announced) resolve(Number(announced))
    }
    for (const output of [child.stdout, child.stderr]) createInterface(output).on('line', readPort)
  })
  return {
    port,
    /** The heap and buffers, after collecting garbage. */
    async liveMegabytes() {
      child.send('measure')
      const [{ heapUsed, arrayBuffers }] = await once(child, 'message')
      return (heapUsed + arrayBuffers) / 2 ** 20
    },
  }
}
