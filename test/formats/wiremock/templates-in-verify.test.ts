import { expect, it } from 'vitest'
import { serverOf } from '../../broker/support.ts'
import { folderOf, pacthost } from '../../support/cli.ts'
import { mapping } from '../stubs/support.ts'

const transformers = ['response-template']
const FILES = {
  'a.json': mapping(
    { url: '/a' },
    {
      jsonBody: { id: "{{randomValue type='UUID'}}" },
      headers: { 'X-At': '{{now}}', 'X-By': '{{lower request.method}}' },
      transformers,
    },
  ),
  'b.json': mapping({ url: '/b' }, { bodyFileName: '{{request.path.[0]}}', transformers }),
  'c.json': mapping({ url: '/c' }, { body: 'at {{now}}', transformers }),
}

async function verify(json, by) {
  const { url } = await serverOf(({ line }) =>
    line === 'GET /c' ? { body: 'at noon' } : { json, headers: { 'X-At': 'noon', 'X-By': by } },
  )
  return pacthost(['verify', folderOf(FILES), '--provider-url', url])
}

it('compares by type what no provider could repeat, and skips a stub whose file the request names', async () => {
  const { code, stdout } = await verify({ id: 'any' }, 'get')
  expect([code, stdout]).toEqual([0, expect.stringContaining('its bodyFileName is a template')])
  expect((await verify({ id: 7 }, 'get')).code).toBe(1)
  expect((await verify({ id: 'any' }, 'put')).code).toBe(1)
})
