import { expect, test } from 'vitest'
import { requiredLiterals } from '../../../src/syntax/regex/literals.ts'

test.each([
  ['^\\/api/v\\d+/users/[^/]+$', ['/api/v', '/users/']],
  ['/Files/([0-9]{1,4})\\.json', ['/files/', '.json']],
  ['/users?/x', ['/user', '/x']],
  ['(?-mix:\\/a\\/(b|c)\\/d)', ['/a/', '/d']],
  ['\\Q/a.b\\E(/c)+(/d)*', ['/a.b', '/c']],
  ['(?ix) /A b # note', ['/ab']],
  ['/caf\u00e9/\u212a', ['/caf', '/']],
  ['(?!/admin).*', []],
  ['/a|/b', []],
  ['/a(', []],
  ['/a[z-a]', []],
])('%s', (source, literals) => {
  expect(requiredLiterals(source)).toEqual(literals)
})
