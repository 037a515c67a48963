import { memoryStore } from '../../src/index.ts'
import { interaction, pact } from '../support/pacts.ts'

export const file = (path, response = 'ok') => pact([interaction(`GET ${path}`, { response })])

export const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.json`, file(`/${n}`)]))

/** Counts a store's calls and the keys that it lists, in pages of a bucket's size. `before` may delay or fail a call. */
export function watched(inner = memoryStore()) {
  const watch = { calls: [], listed: 0, before: () => {} }
  const list = async (prefix, cursor, hints) => {
    const page = await inner.list(prefix, cursor, { ...hints, limit: hints?.limit ?? 1000 })
    watch.listed += page.blobs.length
    return page
  }
  const wrap =
    (name) =>
    async (key, ...rest) => {
      // The default run is read beside every check, and is no cost of the catalog's.
      if (key === 'default-run.json') return inner[name](key, ...rest)
      watch.calls.push(`${name} ${key}`.trim())
      await watch.before(name, key)
      return name === 'list' ? list(key, ...rest) : inner[name](key, ...rest)
    }
  watch.store = Object.fromEntries(['list', 'get', 'put', 'delete'].map((name) => [name, wrap(name)]))
  return watch
}
