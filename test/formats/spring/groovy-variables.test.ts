import { expect, test } from 'vitest'
import { answer, groovy } from './groovy-support.ts'

const withVariables = (lines, response = 'body(a: v)') => answer(`${lines}\n${groovy('', response)}`)

test.each([
  ['String v = 12', '"12"'],
  ['final java.lang.String v = true', '"true"'],
  ["String v = 'a'; v = 12", '"12"'],
  ['String v = null', 'null'],
  ['double v = 1', '1.0'],
  ['Double v = 1.50', '1.5'],
  ['BigDecimal v = 1.50', '1.50'],
  ['long v = 7', '7'],
  ['Set<String> v = ["a", "b"]', '["a","b"]'],
  ['List<String> v = [1]', '[1]'],
])('a variable converts to its type: %s', async (lines, json) => {
  expect((await withVariables(lines)).text).toBe(`{"a":${json}}`)
})

test.each(['int v = 1.9', "boolean v = 'x'", 'Set v = [1, 1]', 'TreeSet v = [2, 1]', 'String v = [1]'])(
  'any other conversion leaves the contract out: %s',
  async (lines) => {
    const { status, json } = await withVariables(lines)
    expect(status).toBe(501)
    expect(json.detail).toContain(lines)
  },
)

test('a closure in a variable is used only if the time at which it runs cannot matter', async () => {
  const closure = "def v = '1'; def h = { header('X-A', v) }"
  expect((await withVariables(closure, 'headers h')).headers.get('X-A')).toBe('1')
  expect((await withVariables(`${closure}; v = '2'`, 'headers h')).status).toBe(501)
  expect((await withVariables("def v = 'a'; def unused = { v = 'b' }")).status).toBe(501)
})

test('ignored(false) does not pass for ignored()', async () => {
  expect((await answer(groovy('', '', 'ignored(false)'))).json.detail).toContain('takes no value')
})
