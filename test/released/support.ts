// The fixtures hold what commit fc61e21 answered and stored. They are never regenerated: a failure is a broken promise.
export const WRITTEN_AT = '2026-01-01T00:00:00Z'

/** Every field of a JSON value with its type, such as `.runs[].id string`. */
export function fieldsOf(value, path = '') {
  if (value === null || value === undefined) return [path]
  if (typeof value !== 'object') return [path, `${path} ${typeof value}`]
  const inner = Object.entries(value).flatMap(([key, item]) =>
    fieldsOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  )
  return [...new Set([path, ...inner])]
}

/** Puts `files` ({ key: base64 }) into the store. */
export async function filled(store, files) {
  for (const [key, content] of Object.entries(files)) await store.put(key, Buffer.from(content, 'base64'))
  return store
}

export const OPTIONS = { adminToken: 'admin-token', refreshSeconds: 0, loglevel: 'none' }

export async function send(app, { line, body, headers }) {
  const [method, target] = line.split(' ')
  const all = { Authorization: 'Bearer admin-token', 'Content-Type': 'application/json', ...headers }
  const response = await app.fetch(
    new Request(`http://mock.test${target}`, { method, headers: all, body: JSON.stringify(body) }),
  )
  const text = await response.text()
  return {
    status: response.status,
    headers: Object.fromEntries([...response.headers].filter(([name]) => name.startsWith('x-pact-'))),
    json: text && /json/.test(response.headers.get('content-type') ?? '') ? JSON.parse(text) : undefined,
  }
}
