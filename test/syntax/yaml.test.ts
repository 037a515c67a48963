import fc from 'fast-check'
import { expect, test } from 'vitest'
import { stringify } from 'yaml'
import { stringifyJson } from '../../src/syntax/json/value.ts'
import { parseToEvents } from '../../src/syntax/yaml/events.ts'
import { mostNodesIn } from '../../src/syntax/yaml/node-count.ts'
import { parseYaml } from '../../src/syntax/yaml/parse.ts'
import { yaml12Scalar } from '../../src/syntax/yaml/scalars.ts'
import { fuzz } from '../support/fuzz.ts'

const read = (text, options) =>
  parseYaml(text, { scalar: yaml12Scalar, ...options })
    .map(stringifyJson)
    .join(' ')

test.each([
  ['[yes, 010, 0o10, 1_0, 1.10, -.5, 1., 2017-01-01]', '["yes",10,8,"1_0",1.10,-0.5,1.0,"2017-01-01"]'],
  ["b: 1\n'404': 2\n200: 3\n__proto__: 4", '{"b":1,"404":2,"200":3,"__proto__":4}'],
  ['- &a {x: 1}\n- &b {x: 2, y: 2}\n- {<<: [*a, *b], "<<": 3}', '[{"x":1},{"x":2,"y":2},{"x":1,"y":2,"<<":3}]'],
  ['---\n---\r\na\r\n...\n', 'null "a"'],
  ['a: it\x92s', '{"a":"it\x92s"}'],
  [
    'a: {\n  b: [\n    1\n  ]\n}\nc: |\n  [\n\n  ]\nd: |2\n    [\n  ]\n',
    '{"a":{"b":[1]},"c":"[\\n\\n]\\n","d":"  [\\n]\\n"}',
  ],
])('reads %j', (text, json) => expect(read(text)).toBe(json))

test('refuses a foreign tag at its place, unless told to ignore it', () => {
  expect(() => read('a:\n  b: !Ref 1')).toThrow(expect.objectContaining({ place: 'line 2, column 6' }))
  expect(read('a: !Ref 1', { ignoreTags: true })).toBe('{"a":"1"}')
})

test('reads what another library writes, also beside a bracket that is not indented', () => {
  const lines = fc
    .array(fc.constantFrom('\n', ' ', ']', '}', '|', 'a', '#', ': '))
    .map((parts) => `a${parts.join('')}a`)
  fuzz(
    fc.property(fc.array(fc.oneof(fc.jsonValue(), lines)), (given) => {
      const value = JSON.parse(JSON.stringify(given))
      expect(JSON.parse(read(`${stringify({ value })}last: [\n]`))).toEqual({ value, last: [] })
    }),
  )
})

test.each([
  ['', '-\n', ''],
  ['', '- - a\n', ''],
  ['', '? a\n', ''],
  ['', 'a:\n', ''],
  ['[', '? ,', ']'],
  ['{', 'a,', '}'],
  ['', '---\n', ''],
])('counts every node of %j %j before parsing', (start, unit, end) => {
  const nodesEach = Math.floor(
    parseToEvents(start + unit.repeat(100) + end).events.filter((one) => 'tagStart' in one).length / 100,
  )
  expect(mostNodesIn(start + unit.repeat(750_002 / nodesEach) + end)).toBeGreaterThan(750_000)
})
