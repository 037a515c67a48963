import { memoryStore } from '../../src/index.ts'
import { intercepted } from '../runs/support.ts'

/** A store with only the four methods, pages of `pageSize` keys, and a note of each call and each key listed. */
export function counted(pageSize = 1000, inner = memoryStore()) {
  const watch = { calls: [], listed: 0, before: (_method, _key) => undefined }
  const paged = {
    ...inner,
    async list(prefix, cursor = '') {
      const { blobs } = await inner.list(prefix, undefined, { after: cursor, limit: pageSize })
      const page = blobs.slice(0, pageSize)
      watch.listed += page.length
      return { blobs: page, cursor: page.length === pageSize ? page.at(-1).key : undefined }
    },
  }
  const data = intercepted((method, key) => {
    watch.calls.push(`${method} ${key}`)
    return watch.before(method, key)
  }, paged)
  const count = (start) => watch.calls.filter((call) => call.startsWith(start)).length
  function reset() {
    watch.calls.length = 0
    watch.listed = 0
  }
  return Object.assign(watch, { data, inner, count, reset })
}

/** Every entry behind a route that gives pages, asking `ask(query)` for each. */
export async function allPages(ask, query = '') {
  const entries = []
  for (let cursor = ''; cursor !== null; ) {
    const { json } = await ask(`${query}&cursor=${cursor}`)
    entries.push(...json.requests)
    cursor = json.next
  }
  return entries
}

export const pathsOf = (entries) => entries.map(({ request }) => request.path)
