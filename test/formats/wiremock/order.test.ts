import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'

const stub = (body, request, more) => ({ request: { method: 'GET', ...request }, response: { body }, ...more })

test('a superseded mapping never answers, whatever matches in other files', async () => {
  const list = [stub('superseded', { urlPathPattern: '/a/.+' }), stub('last', {})]
  for (const name of ['a.json', 'z.json']) {
    const other = stub('other', { urlPathPattern: '/a/\\d' })
    const { call } = await mockOf({ 'm.json': JSON.stringify({ mappings: list }), [name]: JSON.stringify(other) })
    expect([(await call('GET /a/1')).text, (await call('GET /a/x')).text]).toEqual(['other', 'last'])
  }
})

test('a miss names a stub that was left out', async () => {
  const { call } = await mockOf({
    'm.json': JSON.stringify(stub('a', { url: '/a' }, { newKey: 1 })),
  })
  expect((await call('GET /b')).json.unserved).toEqual([expect.stringMatching(/^m\.json.*newKey/)])
})
