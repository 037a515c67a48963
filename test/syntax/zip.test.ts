import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { openZip, ZipSyntaxError } from '../../src/syntax/zip/zip.ts'

const content = new TextEncoder().encode('text '.repeat(100))

test.each([0, 6] as const)('gives the files packed at level %i, and no folders', async (level) => {
  const archive = await openZip(zipSync({ folder: { 'a.txt': content } }, { level }))
  expect([...archive].map(([name, unpack]) => [name, unpack()])).toEqual([['folder/a.txt', content]])
})

test('refuses an archive that is cut short', async () => {
  await expect(openZip(zipSync({ a: content }).subarray(0, 40))).rejects.toThrow(ZipSyntaxError)
})
