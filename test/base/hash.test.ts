import { expect, test } from 'vitest'
import { shortHash } from '../../src/base/hash.ts'

test('the hash behind interaction ids is fixed', () => {
  expect(shortHash('pacthost')).toBe('0c0f7b014126')
})
