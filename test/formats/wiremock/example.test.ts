import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { mapping } from '../stubs/support.ts'

test('the example request meets a filter and an index on one list', async () => {
  const bodyPatterns = ["$.items[?(@.name == 'tea')]", "$.items[0].price[?(@.unit == 'EUR')]"].map((path) => ({
    matchesJsonPath: path,
  }))
  const { call } = await mockOf({ 'a.json': mapping({ url: '/a', bodyPatterns }) })
  expect((await call('GET /__admin/warnings')).json.warnings).toEqual([])
})
