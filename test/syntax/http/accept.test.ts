import { expect, test } from 'vitest'
import { closestMediaType, negotiate } from '../../../src/syntax/http/accept.ts'

const [JSON_TYPE, XML] = ['application/json', 'application/xml']

test.each([
  [undefined, [JSON_TYPE, XML], JSON_TYPE],
  ['nonsense', [JSON_TYPE, XML], JSON_TYPE],
  ['Application/XML', [JSON_TYPE, XML], XML],
  ['*/*, application/xml', [JSON_TYPE, XML], XML],
  ['application/xml;q=0.5, application/*', [XML, JSON_TYPE], JSON_TYPE],
  ['*/*, application/json;q=0', [JSON_TYPE], undefined],
  ['text/html, image/gif, *; q=.2', [JSON_TYPE], JSON_TYPE],
  ['text/*', [JSON_TYPE], undefined],
  ['application/json;charset=utf-8', [JSON_TYPE], JSON_TYPE],
  ['application/json;v=2', ['application/json; v=1', 'application/json; v=2'], 'application/json; v=2'],
  ['application/*+json', [XML, 'application/hal+json'], 'application/hal+json'],
  ['image/png', [JSON_TYPE, 'image/*'], 'image/*'],
  ['application/json', ['*/*', JSON_TYPE], JSON_TYPE],
])('Accept %s among %j gives %s', (accept, offered, chosen) => {
  expect(negotiate(accept, offered)).toBe(chosen)
})

test('a request body takes the declaration that is closest', () => {
  expect(closestMediaType('text/plain; charset=utf-8', ['*/*', 'text/*', 'text/plain'])).toBe('text/plain')
  expect(closestMediaType('text/csv', ['*/*', 'text/*', 'text/plain'])).toBe('text/*')
  expect(closestMediaType('multipart/form-data; boundary=a', ['multipart/form-data; boundary=b'])).toBeDefined()
  expect(closestMediaType(XML, [JSON_TYPE])).toBeUndefined()
})
