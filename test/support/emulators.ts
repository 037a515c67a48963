// Real storage servers on loopback, with dummy credentials.
import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'

const AZURITE_KEY = btoa('dummy key of the test account')

/** Listens on a free loopback port, or the one given. */
export async function listen(server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening')
  const stop = async () => {
    server.close()
    server.closeAllConnections()
  }
  return { url: `http://127.0.0.1:${server.address().port}`, stop }
}

/** Runs a Node program until `stop`, resolving with the first loopback URL that it prints. */
export async function startProgram(args, env) {
  const child = spawn(process.execPath, args, { cwd: tmpdir(), env: { PATH: process.env.PATH, ...env } })
  const exited = once(child, 'exit')
  const kill = () => child.kill('SIGKILL')
  process.on('exit', kill)
  let output = ''
  const url = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output = (output + chunk).slice(-100_000)
      const found = /listens on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(output)
      if (found) resolve(found[1])
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    exited.then(() => reject(new Error(`${args[0]} did not start: ${output}`)))
  })
  const stop = async () => {
    process.off('exit', kill)
    kill()
    await exited
  }
  return { url, stop, output: () => output }
}

/** An S3 server: `start` it, then `env(url)` points the SDK at it. */
export const s3 = {
  scheme: 's3',
  async start() {
    const { buildApp } = await import('fauxqs')
    const app = buildApp({ logger: false })
    const url = await app.listen({ host: '127.0.0.1', port: 0 })
    const stop = () => {
      app.server.closeAllConnections()
      return app.close()
    }
    return { url, stop }
  },
  env: (url) => ({
    AWS_ENDPOINT_URL_S3: url,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'dummy',
    AWS_SECRET_ACCESS_KEY: 'dummy',
    AWS_EC2_METADATA_DISABLED: 'true',
  }),
  async open(url, name) {
    // The SDK takes credentials from this process's own environment.
    const { AWS_ENDPOINT_URL_S3: _, ...credentials } = s3.env(url)
    Object.assign(process.env, credentials, { AWS_PROFILE: '', AWS_SESSION_TOKEN: '' })
    return (await import('../../src/storage/s3.ts')).s3Store(name, s3.env(url))
  },
  async create(url, name) {
    const response = await fetch(`${url}/${name}`, { method: 'PUT' })
    if (!response.ok) throw new Error(`No bucket was made: ${await response.text()}`)
  },
}

/** Azurite, with the same functions as `s3`. */
export const azurite = {
  scheme: 'azblob',
  start() {
    const main = createRequire(import.meta.url).resolve('azurite/dist/src/blob/main.js')
    const flags =
      '--blobHost 127.0.0.1 --blobPort 0 --silent --skipApiVersionCheck --disableTelemetry --inMemoryPersistence'
    return startProgram([main, ...flags.split(' ')], { AZURITE_ACCOUNTS: `pacthost:${AZURITE_KEY}` })
  },
  env: (url) => ({
    AZURE_STORAGE_CONNECTION_STRING: `DefaultEndpointsProtocol=http;AccountName=pacthost;AccountKey=${AZURITE_KEY};BlobEndpoint=${url}/pacthost`,
  }),
  open: async (url, name) => (await import('../../src/storage/azure-blob.ts')).azureBlobStore(name, azurite.env(url)),
  async create(url, name) {
    const { azureAccount } = await import('../../src/storage/azure-account.ts')
    await azureAccount(azurite.env(url)).service.createContainer(name)
  },
}

/** Makes an empty bucket on a running emulator; gives its name and its driver. */
export async function newBucket(emulator, url) {
  const name = `b${randomUUID()}`
  await emulator.create(url, name)
  return { name, bucket: await emulator.open(url, name) }
}

/** Real workerd. Each of `workers` is in the options of miniflare 4. */
export async function startMiniflare(workers) {
  const { Miniflare, convertV4MiniflareOptions } = await import('miniflare')
  const miniflare = new Miniflare({
    ...convertV4MiniflareOptions({
      host: '127.0.0.1',
      port: 0,
      cf: false,
      workers: workers.map((worker) => ({ compatibilityDate: '2026-12-01', ...worker })),
    }),
    handleStructuredLogs() {},
  })
  await miniflare.ready
  return miniflare
}

/** Passes a request on unchanged, and its answer back. */
export function forward(incoming, outgoing, url, moreHeaders = []) {
  const { hostname: host, port } = new URL(url)
  const headers = [...incoming.rawHeaders, ...moreHeaders]
  const onward = request({ host, port, method: incoming.method, path: incoming.url, headers }, (answer) => {
    outgoing.writeHead(answer.statusCode, answer.rawHeaders)
    answer.on('error', () => outgoing.destroy()).pipe(outgoing)
  })
  incoming.pipe(onward.on('error', () => outgoing.destroy()))
}

/** Stands before a storage server. `watch.calls` collects each call, and while `watch.down` is set all get 503. */
export function startGate(url, watch) {
  return listen(
    createServer((incoming, outgoing) => {
      watch.calls.push(`${incoming.method} ${incoming.url}`)
      if (watch.down) outgoing.writeHead(503).end()
      else forward(incoming, outgoing, url)
    }),
  )
}
