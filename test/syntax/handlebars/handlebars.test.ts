import fc from 'fast-check'
import { expect, it } from 'vitest'
import { withBudget } from '../../../src/base/budget.ts'
import { TemplateError } from '../../../src/base/template-error.ts'
import { undefinedOn } from '../../../src/base/undefined-on.ts'
import { BUILT_IN } from '../../../src/syntax/handlebars/built-in.ts'
import { parseHandlebars } from '../../../src/syntax/handlebars/parse.ts'
import { render } from '../../../src/syntax/handlebars/render.ts'
import { HandlebarsSyntaxError } from '../../../src/syntax/handlebars/tree.ts'
import { printed } from '../../../src/syntax/handlebars/value.ts'
import { fuzz } from '../../support/fuzz.ts'

const parse = (source) => parseHandlebars(source, () => {})
const fill = (source, context) => withBudget(() => printed(render(parse(source), context, BUILT_IN, undefined)))

it.each([
  ['{{list.1}} {{list.[0]}} {{list[0]}} {{map/a-b}}', 'y x x 1'],
  ['{"a":{"b":{{map.a-b}}}}', '{"a":{"b":1}}'],
  ['{{#each list}}{{.}}{{map.a-b}}{{this.map}}{{/each}}', 'x1y1'],
  ['{{elsewhere}}{{#with map}}{{../list.0}}{{../../list.0}}{{/with}}', 'x'],
])('fills %s', (source, expected) => {
  expect(fill(source, { list: ['x', 'y'], map: { 'a-b': 1 } })).toBe(expected)
})

it.each([
  ['{{a', 'never closed'],
  ["{{a 'b}}", "the malformed template {{a 'b}}"],
  ['{{#a}}{{/b}}', '{{#a}} meets {{/b}}'],
  ['{{#a}}{{else}}{{else}}{{/a}}', '{{#a}} meets {{else}}'],
  ['{{/a}}', 'outside any block'],
  ['{{=< >=}}', 'a change of delimiters'],
  ['{{!-- a }}', 'a comment'],
])('refuses %s', (source, message) => {
  expect(() => parse(source)).toThrow(message)
})

it('refuses what is nested too deep', () => {
  const deep = ['{{#a}}'.repeat(5000), `{{a ${'(a '.repeat(5000)}}}`, `{{#if a}}${'{{else if a}}'.repeat(5000)}`]
  for (const source of deep) expect(() => parse(source)).toThrow('more than 50 deep')
})

it('gives a text or one of its own errors for any template', () => {
  const word = fc.constantFrom(...'a a.0 ../a this if each with else lookup ( ) \' " [ ] k= 1 as|x| @key }'.split(' '))
  const inside = fc.array(word, { maxLength: 4 }).map((words) => words.join(' '))
  const tag = fc
    .tuple(fc.constantFrom('', '', '#', '/', '^', '{', '~', '!'), inside)
    .map(([sigil, text]) => `{{${sigil}${text}}}`)
  const block = fc
    .tuple(fc.constantFrom('if', 'each', 'with', 'a'), inside, tag)
    .map(([name, text, body]) => `{{#${name} ${text}}}${body}{{/${name}}}`)
  fuzz(
    fc.property(fc.array(fc.oneof(tag, block, word), { maxLength: 3 }), (pieces) => {
      const text = undefinedOn([HandlebarsSyntaxError, TemplateError], () => fill(pieces.join(''), { a: [{ a: 1 }] }))
      expect(text ?? '').not.toMatch(/undefined|\[object|function/)
    }),
    2000,
  )
})

it('gives any text back from a string literal', () => {
  const text = fc.string({ unit: fc.constantFrom('a', "'", '"', '}', '{', ' ', '\n', ')', 'é'), minLength: 1 })
  fuzz(fc.property(text, (one) => fill(`{{#with '${one.replaceAll("'", "\\'")}'}}{{this}}{{/with}}`, {}) === one))
})
