import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { GzipBlock } from '../../src/catalog/loading/snapshot/blocks.ts'
import { fuzz } from '../support/fuzz.ts'

afterEach(() => vi.restoreAllMocks())

test.each(['with', 'without'])('a block gives its text back %s the zlib of the runtime', async (zlib) => {
  if (zlib === 'without') vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined)
  const texts = fc.tuple(fc.string({ unit: 'grapheme' }), fc.constantFrom(1, 40_000))
  const property = fc.asyncProperty(texts, async ([piece, times]) => {
    const text = JSON.stringify(piece.repeat(times))
    const block = await GzipBlock.of([new TextEncoder().encode(text)])
    expect(block.text() === text).toBe(true)
  })
  await fuzz(property, 20)
})
