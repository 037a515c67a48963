// Runs the built bundles (`npm run build`) on their emulators.
import { readFileSync } from 'node:fs'
import { request } from 'node:http'
import { fileURLToPath } from 'node:url'
import { r2Store } from '../../src/storage/r2.ts'
import { within } from '../../src/storage/scope.ts'
import { azurite, newBucket, s3, startGate, startMiniflare, startProgram } from './emulators.ts'

export const CLOUDS = ['workers', 'lambda', 'azure']
export const EMULATORS = { lambda: s3, azure: azurite }

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))
export const bundleOf = (cloud) => pathOf(`../../dist/${cloud}/index.mjs`)

/**
 * Starts instances of one cloud's bundle over one new bucket. Each is cold until its first request.
 *
 * Options: `instances` (2); `env`, such as `{ PACTHOST_ADMIN_TOKEN: 'x' }`; `emulatorUrl`, to share a storage server
 * that is already running; `watched: false`, to do without `storage`.
 *
 * Gives `urls`; `pacts` and `bucket`, stores that reach the pacts' prefix and the whole bucket directly; `storage`,
 * whose `calls` lists what the instances asked of it and whose `down` can be set; and `stop`.
 */
export async function deploy(cloud, { instances = 2, env = {}, watched = true, emulatorUrl = undefined } = {}) {
  const storage = { calls: [], down: false }
  const running = []
  const stop = async () => void (await Promise.all(running.map((part) => part.stop())))
  const keep = (part) => running[running.push(part) - 1]
  const options = { names: Array.from({ length: instances }, (_, at) => `instance${at}`), env, emulatorUrl, keep }
  try {
    const start = cloud === 'workers' ? startWorkers : startFunctions
    const { urls, bucket } = await start(cloud, options, watched && storage)
    return { urls, bucket, pacts: within(bucket, 'pacts/', 'pacts'), storage, stop }
  } catch (error) {
    await stop()
    throw error
  }
}

async function startFunctions(cloud, { names, env, emulatorUrl, keep }, watch) {
  const emulator = EMULATORS[cloud]
  const server = emulatorUrl ?? keep(await emulator.start()).url
  const { name, bucket } = await newBucket(emulator, server)
  const endpoint = watch ? keep(await startGate(server, watch)).url : server
  const variables = { ...emulator.env(endpoint), PACTHOST_STORE: `${emulator.scheme}://${name}/pacts`, ...env }
  const host = [pathOf(`bundles/${cloud}-host.mjs`), bundleOf(cloud)]
  return { bucket, urls: await Promise.all(names.map(async () => keep(await startProgram(host, variables)).url)) }
}

async function startWorkers(cloud, { names, env, keep }, watch) {
  const module = (path, file) => ({ type: 'ESModule', path: `/${path}`, contents: readFileSync(file, 'utf8') })
  const bundle = module('index.mjs', bundleOf(cloud))
  const GATE = async (call) => {
    watch.calls.push(await call.text())
    return new Response(null, { status: watch.down ? 503 : 204 })
  }
  const miniflare = await startMiniflare(
    names.map((name) => ({
      name,
      modulesRoot: '/',
      modules: watch ? [module('gate.mjs', pathOf('bundles/workers-gate.mjs')), bundle] : [bundle],
      bindings: { PACTHOST_STORE: 'r2://PACTS/pacts', ...env },
      r2Buckets: { PACTS: 'pacthost' },
      serviceBindings: watch ? { GATE } : {},
      // Miniflare's own front door rewrites URLs and encodings.
      unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
    })),
  )
  keep({ stop: () => miniflare.dispose() })
  const urls = await Promise.all(names.map(async (name) => (await miniflare.unsafeGetDirectURL(name)).origin))
  return { urls, bucket: r2Store('PACTS', await miniflare.getR2Bucket('PACTS', names[0])) }
}

/** Writes `[key, text or bytes]` pairs straight into a store, a few at a time. */
export async function putAll(store, files) {
  const queue = [...files].values()
  const work = async () => {
    for (const [key, content] of queue) await store.put(key, new Uint8Array(Buffer.from(content)))
  }
  await Promise.all(Array.from({ length: 8 }, work))
}

/** One request, free of the Fetch API's restrictions and decoding. Each of the reply's headers is a list of lines. */
export function send(url, path, { method = 'GET', headers = {}, body = undefined } = {}) {
  const sized = body !== undefined && !headers['transfer-encoding']
  const all = sized ? { 'content-length': Buffer.byteLength(body), ...headers } : headers
  return new Promise((resolve, reject) => {
    const read = async (reply) => {
      const bytes = Buffer.concat(await reply.toArray())
      return { status: reply.statusCode, headers: reply.headersDistinct, bytes, text: bytes.toString() }
    }
    request(url, { method, path, headers: all, agent: false }, (reply) => resolve(read(reply)))
      .on('error', reject)
      .end(body === undefined ? undefined : Buffer.from(body))
  })
}
