// During an upgrade, instances of the first release read the journals that newer ones write.
import { expect, test } from 'vitest'
import { entryKey, summaryIn } from '../../src/runs/entry-key.ts'

const READ_BY_FIRST_RELEASE = /^(\d{13}-[\w-]+)\.(hit|miss|error)\.([\w-]+)(\.fault)?\.json$/
const id = '1790000000000-000-0123456789ab'

test.each([
  { id, result: 'hit', interaction: 'a_1-b', faulted: true, lost: false, passedOver: 'c_2-d' },
  { id, result: 'error', interaction: undefined, faulted: false, lost: true, passedOver: undefined },
  { id, result: 'error', interaction: 'a', faulted: true, lost: true, passedOver: 'b' },
])('both releases count the entry %j', (summary) => {
  const name = entryKey({ id: 'r', epoch: id }, summary).split('/').at(-1)
  const [, , result, interaction, fault] = READ_BY_FIRST_RELEASE.exec(name)
  expect([result, interaction, !!fault]).toEqual([summary.result, summary.interaction ?? 'none', summary.faulted])
  expect(summaryIn(name)).toEqual(summary)
})
