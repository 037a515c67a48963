import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { mapping } from '../stubs/support.ts'

async function accepts(equalToJson, json) {
  const bodyPatterns = [{ equalToJson, ignoreArrayOrder: true, ignoreExtraElements: true }]
  const mock = await mockOf({ 'a.json': mapping({ url: '/a', bodyPatterns }) })
  return (await mock.call('POST /a', { json })).result === 'hit'
}

test('each example gets an item of its own, even one that an earlier example had', async () => {
  const examples = [{}, { a: 1 }]
  expect(await accepts(examples, [{ a: 1 }, { a: 2 }])).toBe(true)
  expect(await accepts([...examples, { a: 1 }], [{ a: 1 }, { a: 2 }, { a: 3 }])).toBe(false)
})

test('a long list behind an extra item is matched within the allowance', async () => {
  const numbers = Array.from({ length: 20_000 }, (_, at) => at)
  expect(await accepts(numbers, ['extra', ...numbers])).toBe(true)
})
