import type { App } from '../../http/types.ts'
import type { QueueDrivers } from '../../queues/driver.ts'
import { type BlobStore, StorageError } from '../../storage/blob-store.ts'
import { type R2Binding, r2Store } from '../../storage/r2.ts'
import { headerText, isBeyondAscii } from '../../syntax/http/header-text.ts'
import { deployedApp, type Environment, type HandlerOptions } from '../deployment.ts'

// A request may make 1,000 calls to R2; the rest are for listing, the snapshot and the journal.
const defaults = { readsPerRequest: 950 }

/** A Worker's default export. It reads `PACTHOST_*` variables and its R2 and queue bindings from the Worker's `env`. */
export function createHandler(options: HandlerOptions = {}): {
  fetch(request: Request, env: object, context?: { waitUntil(work: Promise<unknown>): void }): Promise<Response>
} {
  let current: { readonly env: Environment; readonly app: App } | undefined
  return {
    async fetch(request, bindings, context): Promise<Response> {
      const env = bindings as Environment
      // An isolate can outlive a change of variables, and a replaced key must stop working.
      if (!current || !sameEnvironment(current.env, env)) {
        const drivers = { r2: (name: string): BlobStore => boundStore(name, env) }
        current = { env, app: deployedApp({ drivers, queues: queuesIn(env), defaults }, env, options) }
      }
      const waitUntil = context?.waitUntil?.bind(context)
      return asWritten(await current.app.fetch(asSent(request), { waitUntil }))
    },
  }
}

function sameEnvironment(a: Environment, b: Environment): boolean {
  return a === b || Object.keys({ ...a, ...b }).every((name) => a[name] === b[name])
}

const queuesIn = (env: Environment): QueueDrivers => ({
  cfqueue: async () => (await import('../../queues/cloudflare.ts')).cloudflareDriver(env),
})

function boundStore(name: string, env: Environment): BlobStore {
  const binding = env[name] as (R2Binding & { head?: unknown }) | undefined
  if (typeof binding?.head === 'function') return r2Store(name, binding)
  throw new StorageError(`The Worker has no R2 binding named ${name}: see r2_buckets in wrangler.jsonc`, 'denied')
}

/** Cloudflare replaces Accept-Encoding, and keeps the caller's beside the request. Miniflare keeps none as "". */
function asSent(request: Request): Request {
  const accepted = (request as { cf?: { clientAcceptEncoding?: string } }).cf?.clientAcceptEncoding
  if (typeof accepted !== 'string' || accepted === (request.headers.get('accept-encoding') ?? '')) return request
  const sent = new Request(request)
  if (accepted) sent.headers.set('accept-encoding', accepted)
  else sent.headers.delete('accept-encoding')
  return sent
}

/** The runtime would encode again what is encoded already: the body by Content-Encoding, and headers as UTF-8. */
function asWritten(response: Response): Response {
  const lines = [...response.headers]
  if (!lines.some(([name, value]) => name === 'content-encoding' || isBeyondAscii(value))) return response
  const headers = lines.map(([name, value]): [string, string] => [name, headerText(value)])
  return new Response(response.body, { status: response.status, headers, encodeBody: 'manual' } as ResponseInit)
}
