import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createMainLister } from '../../src/catalog/loading/listing.ts'
import { hiding } from '../../src/storage/scope.ts'
import { fuzz } from '../support/fuzz.ts'

const FOLDERS = [
  '',
  'A/',
  '_branches',
  '_branches-x/',
  '_branches/',
  '_branches/b/',
  '_branches/c',
  '_branches/é',
  '_branches/é/',
  'a/',
  'a-',
  'own/',
  'pacthost-data/',
  '😀',
  'ｚ',
]
const ORDERS = {
  utf8: (key) => Buffer.from(key).toString('latin1'),
  utf16: (key) => key,
  slashFirst: (key) => key.replaceAll('/', '\0'),
}

/** A store of `keys` that sorts in its own way, and may give short pages or take no hints. */
function storeOf(held, { order, pageSize, takesHints }) {
  return {
    async list(prefix, cursor, hints) {
      const { after = '', limit = pageSize, shallow } = takesHints ? (hints ?? {}) : {}
      const from = cursor ?? ORDERS[order](after)
      const rest = held.sorted.filter(
        ([rank, key]) => rank > from && key.startsWith(prefix) && !(shallow && key.includes('/', prefix.length)),
      )
      const page = rest.slice(0, Math.min(limit, pageSize))
      return { blobs: page.map(([, key]) => ({ key })), cursor: rest.length > page.length ? page.at(-1)[0] : undefined }
    },
  }
}

test('a listing has every main file, whatever was expected and however the store pages', () => {
  const bucket = fc
    .array(fc.tuple(fc.constantFrom(...FOLDERS), fc.constantFrom(1, 20, 300, 1_200)), { maxLength: 5 })
    .map((groups) => [
      ...new Set(groups.flatMap(([start, count]) => Array.from({ length: count }, (_, n) => start + n))),
    ])
  const kind = fc.record({
    order: fc.constantFrom(...Object.keys(ORDERS)),
    pageSize: fc.constantFrom(90, 1_000, 9_999),
    takesHints: fc.boolean(),
  })
  const holds = async (saved, buckets, ways) => {
    const held = {}
    const list = createMainLister(hiding(storeOf(held, ways), 'own/'))
    for (const keys of buckets) {
      held.sorted = keys.map((key) => [ORDERS[ways.order](key), key]).sort(([a], [b]) => (a < b ? -1 : 1))
      const { listing, occupied } = await list(Promise.resolve(saved), () => {})
      const main = keys.filter((key) => !/^(_branches\/[^/]+|own|pacthost-data)\//.test(key))
      expect([...listing.keys()].sort().join()).toBe(main.sort().join())
      expect(occupied.has('_branches/')).toBe(keys.some((key) => key.startsWith('_branches/')))
    }
  }
  return fuzz(fc.asyncProperty(bucket, fc.array(bucket, { minLength: 1, maxLength: 3 }), kind, holds), 300)
})
