import { expect, it } from 'vitest'
import { readContractFile } from '../../src/formats/read-file.ts'
import { withDrawnDelay } from '../../src/responding/delay.ts'
import { fileOf, mapping } from '../formats/stubs/support.ts'
import { bytesOf } from '../support/app.ts'

/** The delays that 1,000 seeds give, in rising order. */
async function delaysOf(response) {
  const file = await readContractFile('a.json', bytesOf(mapping({}, response)), async () => undefined)
  const [stub] = file.read().interactions
  return Array.from({ length: 1000 }, (_, seed) => withDrawnDelay(stub, `${seed}`).delayMilliseconds).sort(
    (a, b) => a - b,
  )
}

it('adds a uniform delay, with both its bounds, to the fixed one', async () => {
  const response = { fixedDelayMilliseconds: 100, delayDistribution: { type: 'uniform', lower: 1, upper: 3 } }
  expect([...new Set(await delaysOf(response))]).toEqual([101, 102, 103])
})

it('spreads a lognormal delay around its median, the same way for the same seeds', async () => {
  const response = { delayDistribution: { type: 'lognormal', median: 1000, sigma: 0.4 } }
  const delays = await delaysOf(response)
  expect(delays[500] / 1000).toBeCloseTo(1, 1)
  expect(Math.log(delays[841] / 1000)).toBeCloseTo(0.4, 1)
  expect(await delaysOf(response)).toEqual(delays)
})

it('stays below maxValue and the limit', async () => {
  const wide = { type: 'lognormal', median: 100, sigma: 50 }
  expect((await delaysOf({ delayDistribution: { ...wide, maxValue: 120 } })).at(-1)).toBeLessThanOrEqual(120)
  expect((await delaysOf({ delayDistribution: wide })).at(-1)).toBeLessThanOrEqual(120_000)
})

it.each([
  [{ type: 'uniform', lower: 5, upper: 1 }, 'upper'],
  [{ type: 'lognormal', median: 'soon' }, 'median'],
  [{ type: 'lognormal', median: 5, maxValue: 1 }, 'maxValue'],
])('calls %j an error', async (delayDistribution, field) => {
  const { errors } = await fileOf('a.json', mapping({}, { delayDistribution }))
  expect(errors).toEqual([expect.stringContaining(`delayDistribution.${field}: must`)])
})
