import { expect, it } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { contract, mapping } from './support.ts'

it('fills a contract from the request, keeping JSON valid and types as they are', async () => {
  const any = (path) => ({ path, type: 'by_type' })
  const mock = await mockOf({
    'a.yml': contract(
      {
        urlPath: '/a/b',
        headers: { 'X-L': ['1', '2'] },
        body: { name: 'x', n: 1 },
        matchers: { body: [any('$.name'), any('$.n')] },
      },
      {
        headers: { 'X-Back': 'was {{{ request.headers.X-L.1 }}}' },
        body: {
          text: "Dear {{{ jsonpath this '$.name' }}}",
          n: "{{{ jsonPath request.body '$.n' }}}",
          list: [
            '{{{ request.path.1 }}}',
            '{{{ request.query.q.1 }}}',
            '{{{ request.url }}}',
            '{{{ escapejsonbody }}}',
          ],
        },
      },
    ),
  })
  const body = '{"name":"\\"A\\" {{request.url}}","n":7}'
  const { json, headers } = await mock.call('POST /a/b?q=x&q=y', { body, headers: { 'X-L': '1, 2' } })
  expect(json).toEqual({ text: 'Dear "A" {{request.url}}', n: 7, list: ['b', 'y', '/a/b?q=x&q=y', body] })
  expect(headers.get('x-back')).toBe('was 2')
})

it('keeps a value from the request on its header line, and bounds what a template can grow to', async () => {
  const transformers = ['response-template']
  const mock = await mockOf({
    'a.json': mapping({ url: '/line' }, { headers: { 'X-A': '{{request.body}}' }, transformers }),
    'b.json': mapping({ url: '/large' }, { body: '{{request.body}}'.repeat(100), transformers }),
  })
  expect((await mock.call('POST /line', { body: 'a\r\nX-B: 1' })).headers.get('x-a')).toBe('a X-B: 1')
  expect((await mock.call('POST /large', { body: 'x'.repeat(300_000) })).json).toMatchObject({
    status: 413,
    limit: 'templatedBodyBytes',
  })
})
