import { expect, it } from 'vitest'
import { serverOf } from '../../broker/support.ts'
import { folderOf, pacthost } from '../../support/cli.ts'
import { contract, mapping } from './support.ts'

async function verify(files, answer, ...words) {
  const { url, calls } = await serverOf(answer)
  return { calls, ...(await pacthost(['verify', folderOf(files), '--provider-url', url, ...words])) }
}
const templated = (body) => ({ body, transformers: ['response-template'] })

it('judges a YAML contract by its matchers and its templates, with the headers that were sent', async () => {
  const body = { n: "{{{ jsonpath this '$.n' }}}", who: '{{{ request.headers.X-User.[0] }}}', id: 5, items: [{ a: 1 }] }
  const matchers = {
    body: [
      { path: "$.['id']", type: 'by_regex', predefined: 'number' },
      { path: '$.items', type: 'by_type', minOccurrence: 1 },
    ],
  }
  const files = { 'a.yml': contract({ headers: { 'X-User': 'fake' }, body: { n: 1 } }, { body, matchers }) }
  const against = (json) => verify(files, () => ({ json }), '-H', 'x-user: real-user')

  expect((await against({ n: 1, who: 'real-user', id: 77, items: [{ a: 2 }, { a: 3 }], extra: 1 })).code).toBe(0)
  const { code, stdout } = await against({ n: '1', who: 'fake', id: 'x', items: [] })
  expect([code, stdout.match(/(?<=body \$\.)\w+/g)]).toEqual([1, ['n', 'who', 'id', 'items']])
  expect(stdout).not.toContain('real-user')
})

it('sends a stub for any method as its example is, and counts one with a body as a write', async () => {
  const files = {
    'a.json': mapping({ urlPath: '/a', bodyPatterns: [{ contains: 'x' }] }, templated('{{request.method}}')),
    'b.json': mapping({ urlPath: '/b' }, templated('{{request.method}}')),
  }
  const sent = async (...words) => {
    const { code, calls } = await verify(files, ({ line }) => ({ body: line.split(' ')[0] }), ...words)
    return [code, ...calls.map(({ line }) => line)]
  }
  expect(await sent()).toEqual([0, 'POST /a', 'GET /b'])
  expect(await sent('--safe-methods')).toEqual([0, 'GET /b'])
})

it('says what it did not check', async () => {
  const id = [{ path: '$.id', type: 'by_regex', predefined: 'number' }]
  const files = {
    'a.yml': contract({}, { body: { a: 1 }, matchers: { body: id } }),
    'b.yml': contract({}, { matchers: { body: id, headers: [{ key: 'X-Id', regex: '\\d+' }] } }),
    'c.json': mapping({ url: '/c' }, { fault: 'EMPTY_RESPONSE' }),
    'd.kts': 'Contract.make {}',
  }
  const { stdout } = await verify(files, () => ({ json: { a: 1 } }))
  expect(stdout.match(/(?<=warning: )\S+/g)).toEqual([
    'response.body.id:',
    'response.matchers.body:',
    'response.matchers.headers[0]:',
  ])
  expect(stdout).toMatch(/"fault" is not supported.*are never run.*2 passed, 0 failed, 0 errors, 2 skipped/s)
})
