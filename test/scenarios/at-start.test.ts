import { expect, test, vi } from 'vitest'
import { folderOf, serve } from '../support/cli.ts'
import { LOAF } from './files.ts'

test('trying out the curl line that serve prints moves no scenario and is no traffic', async () => {
  const { url, output } = await serve(['--dir', folderOf(LOAF)])
  await vi.waitFor(() => expect(output.stderr).toContain(`curl ${url}/loaf`), { timeout: 30_000 })
  expect((await (await fetch(`${url}/__admin/requests`)).json()).requests).toEqual([])
  expect(await (await fetch(`${url}/loaf`)).text()).toBe('dough')
})
