import { createApp, memoryStore } from '../../src/index.ts'

export const bytesOf = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content)

/** An in-process mock over `files` ({ key: text or bytes }), called as if bound to loopback. */
export async function mockOf(files, options = {}) {
  const store = options.store ?? memoryStore()
  const put = (key, content) => store.put(key, bytesOf(content))
  for (const [key, content] of Object.entries(files)) await put(key, content)
  const logs = []
  const app = createApp({ refreshSeconds: 0, log: (entry) => logs.push(entry), ...options, store })

  /** `call('POST /a', { json, body, headers })` gives the status, headers, text and, where it parses, JSON. */
  async function call(line, { json, body, headers, loopback = true, origin = 'http://localhost' } = {}) {
    const [method, target] = line.split(' ')
    const type = json === undefined ? {} : { 'Content-Type': 'application/json' }
    const request = new Request(origin + target, { method, headers: { ...type, ...headers } })
    const response = await app.fetch(request, {
      loopback,
      body: bytesOf(json === undefined ? body : JSON.stringify(json)),
    })
    const bytes = new Uint8Array(await response.arrayBuffer())
    const text = new TextDecoder().decode(bytes)
    const { status, headers: received } = response
    const parsed =
      /json/.test(received.get('content-type') ?? '') && /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined
    return { status, headers: received, result: received.get('x-pact-result'), bytes, text, json: parsed }
  }
  return { app, store, put, call, logs }
}
