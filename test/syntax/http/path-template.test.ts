import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  byConcreteness,
  fillPath,
  matchPath,
  parsePathTemplate,
  regexOfPath,
} from '../../../src/syntax/http/path-template.ts'
import { choicesIn, namesExample, withoutChoices } from '../../../src/syntax/http/prefer.ts'
import { fuzz } from '../../support/fuzz.ts'

const joined = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((all) => all.join(''))

test('a path fits a template exactly when it fits its regex, and the variables then give it back', () => {
  fuzz(
    fc.property(joined('a', '.', '/', '{}', '{}'), joined('a', 'a', '.', '/'), (shape, path) => {
      let count = 0
      const template = parsePathTemplate(shape.replaceAll('{}', () => `{v${count++}}`))
      const values = matchPath(template, path)
      expect(values !== undefined).toBe(new RegExp(`^${regexOfPath(template)}$`).test(path))
      if (values) expect(fillPath(template, (name) => values.get(name))).toBe(path)
    }),
    3_000,
  )
})

test('fixed text is more concrete than a variable, from the left', () => {
  const ordered = ['/a/b.json', '/a/{b}.json', '/a/{b}', '/{a}/b.json'].map(parsePathTemplate)
  expect(ordered.toReversed().sort(byConcreteness)).toEqual(ordered)
})

test('the name of an example may be percent-encoded', () => {
  expect(['Éclair', '%C3%89clair', 'éclair'].map((given) => namesExample(given, 'Éclair'))).toEqual([true, true, false])
})

test.each([
  ['code=404', { code: '404' }, ''],
  ['wait=1, CODE = 404; example="a, \\"b\\""', { code: '404', example: 'a, "b"' }, 'wait=1'],
  ['code=404 example=Big dog', { code: '404', example: 'Big dog' }, ''],
  ['code=1, code=2, zipcode=3', { code: '1' }, 'zipcode=3'],
])('Prefer: %s', (line, choices, rest) => {
  expect([choicesIn(line), withoutChoices(line)]).toEqual([choices, rest])
})
