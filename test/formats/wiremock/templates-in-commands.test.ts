import { expect, test, vi } from 'vitest'
import { folderOf, pacthost, serve } from '../../support/cli.ts'
import { mapping } from '../stubs/support.ts'

const FLAG = '--global-response-templating'
const files = {
  'a.json': mapping({ url: '/a' }, { body: '{{request.url}}' }),
  'b.json': mapping({ url: '/b' }, { body: '{{fnow}}' }),
}

test(`lint and serve warn of what is true with ${FLAG}`, async () => {
  const folder = folderOf(files)
  expect((await pacthost(['lint', folder])).stdout).toContain('a.json')
  const { stdout } = await pacthost(['lint', folder, FLAG])
  const { output } = await serve(['--dir', folder, FLAG])
  await vi.waitFor(() => expect(output.stdout).toContain('b.json'), { timeout: 30_000 })
  for (const text of [stdout, output.stdout]) {
    expect(text).toContain('b.json: response: its template cannot be filled')
    expect(text).not.toContain('a.json')
  }
})
