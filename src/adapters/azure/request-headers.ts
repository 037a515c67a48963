// The library takes a request's headers from the trigger's metadata. The host puts top-level JSON fields and query
// parameters there first, so one named `headers`, in any case, takes the place of the real ones.
import type { IncomingMessage } from 'node:http'
import { createRequire } from 'node:module'
import { INVOCATION_HEADER } from './proxied-requests.ts'

interface Invocation {
  readonly metadata: { readonly name?: string }
  readonly request: { readonly triggerMetadata?: { Headers?: { readonly json?: string | null } } }
}

/** The part that is used of the Node worker's own module. */
interface Core {
  getProgrammingModel(): { getInvocationModel(invocation: Invocation): unknown }
}

/** The headers as the caller sent them. `reported` are the library's. */
export function callersHeaders(reported: Headers, proxied: IncomingMessage | undefined): Headers {
  // The reported ones are the better when they are real, since the host's proxy rewrites X-Forwarded-*.
  if (!proxied || describes(reported, proxied)) return reported
  const headers = new Headers()
  for (const [name, lines = []] of Object.entries(proxied.headersDistinct)) {
    for (const line of lines) headers.append(name, line)
  }
  headers.set('host', headers.get('x-forwarded-host') ?? '')
  headers.delete(INVOCATION_HEADER)
  return headers
}

/** A field that only looks like headers does not state the length of the very body that holds it. */
function describes(reported: Headers, { headers }: IncomingMessage): boolean {
  const length = reported.get('content-length') ?? '0'
  return reported.get('host') === headers['x-forwarded-host'] && length === (headers['content-length'] ?? '0')
}

/**
 * Keeps from the library a `Headers` entry that is none: on an illegal name or value it throws, before any hook or
 * handler runs. Call it once the function is registered. Other functions of the app are left alone.
 */
export function dropFalseHeaders(functionName: string): void {
  const model = programmingModel()
  if (!model) return
  const original = model.getInvocationModel.bind(model)
  model.getInvocationModel = (invocation): unknown => {
    const { triggerMetadata = {} } = invocation.request
    const isOurs = invocation.metadata.name === functionName
    if (isOurs && !areHeaders(triggerMetadata.Headers?.json)) delete triggerMetadata.Headers
    return original(invocation)
  }
}

/** Undefined outside the Functions host, which alone provides the module. */
function programmingModel(): ReturnType<Core['getProgrammingModel']> | undefined {
  try {
    return (createRequire(import.meta.url)('@azure/functions-core') as Core).getProgrammingModel()
  } catch {
    return undefined
  }
}

/** A query parameter comes as a string, so it has no `json`. */
function areHeaders(json: string | null | undefined): boolean {
  if (!json) return false
  try {
    return new Headers(JSON.parse(json)).has('host')
  } catch {
    return false
  }
}
