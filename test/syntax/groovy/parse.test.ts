// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Groovy interpolates as JavaScript does
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { LimitError } from '../../../src/base/limits.ts'
import { parseGroovy } from '../../../src/syntax/groovy/parse.ts'
import { childrenOf, GroovySyntaxError } from '../../../src/syntax/groovy/syntax.ts'
import { stringifyJson } from '../../../src/syntax/json/value.ts'
import { fuzz } from '../../support/fuzz.ts'

/** A tree in one line, with every call in parentheses. */
function shown(node) {
  if (node.is === 'literal') return stringifyJson(node.value)
  if (node.is === 'name') return node.name
  if (node.is === 'import') return `import ${node.path} ${node.name}`
  if (node.is === 'expression') return shown(node.value)
  if (node.value) return `${node.is} ${node.name ?? ''}=${shown(node.value)}`
  const members = node.parts ?? node.body ?? childrenOf(node)
  return `${node.name ?? node.is}(${members.map((one) => (typeof one === 'string' ? `'${one}'` : shown(one))).join(' ')})`
}

const read = (text) => parseGroovy(text).map(shown).join('; ')

describe('the declarative part', () => {
  it.each([
    ['a 1, "b"', 'a(1 "b")'],
    ['a b()', 'a(b())'],
    ['a 1,\n 2\nb 3; c()', 'a(1 2); b(3); c()'],
    ['a(1, k: 2, (v): 3,) { b 4 }', 'a(map("k" 2 v 3) 1 closure(b(4)))'],
    ['a(1)\n{ b() }', 'a(1 closure(b()))'],
    ['a $(b)', 'a($(b))'],
    ['x.y\n  .z(1)', 'z(y(x) 1)'],
    ['[[:], [], [class: null]]', 'list(map() list() map("class" null))'],
    ['"a" +\n b', 'sum("a" b)'],
    ['a(~/b/, c as String)', 'a(pattern("b") cast(c))'],
    ['final Map<String, Object> m = [:]\nn = 1', 'declare m=map(); assign n=1'],
    ['package a.b\nimport static a.B.*\nimport a.C as D', 'import a.B.* *; import a.C D'],
    ['#!/bin/groovy\n/* a\n */ b 1 // c', 'b(1)'],
    [
      '[1_000L, 0xFF, 010, -2.50, 1.50d, 3f, 7928568413097907541]',
      'list(1000 255 8 -2.50 1.5 3.0 7928568413097907541)',
    ],
  ])('reads %j', (text, tree) => expect(read(text)).toBe(tree))

  it.each([
    [String.raw`'a\'$b\n\u00e9\101'`, "a'$b\néA"],
    [String.raw`"\$a \\d"`, '$a \\d'],
    ["'''\\\na\r\n'b' '''", "a\n'b' "],
    ['"""a "b" // c"""', 'a "b" // c'],
    [String.raw`/\d+\/$/`, '\\d+/$'],
    ['$/a/b\\ $$ $/ /$', 'a/b\\ $ / '],
  ])('reads the string %s', (text, value) => expect(parseGroovy(text)).toMatchObject([{ value: { value } }]))

  it('reads interpolations', () => {
    expect(read('"a $b.c. ${d("}")} ${\ne\n}"')).toBe(`template('a ' c(b) '. ' d("}") ' ' e '')`)
  })
})

describe('the rest of Groovy', () => {
  it.each(['a * 2', 'a / 2 / 3', 'a ? b : c', 'new A()', 'a[0]', 'a?.b', 'a << 1', 'a += 1', 'a++', 'a.b = 1', '09'])(
    'takes %s for code',
    (text) => expect(parseGroovy(text)).toMatchObject([{ value: { is: 'code', source: text } }]),
  )

  it('reads what stands beside and within code, with its line', () => {
    expect(read('if (a)\n b 1\nelse\n c 2\nfor (i in 1..2) { d i }\ne(1 * 2, 3)')).toBe(
      'code(a); code(code() closure(d(i))); e(code() 3)',
    )
    expect(parseGroovy('"""\n\n"""\r\n/*\n*/\na 1').map(({ line }) => line)).toEqual([1, 6])
  })

  it.each([
    ['a {\n b(\n}', 3, 'this "}" closes nothing'],
    ['\na {', 2, 'this "{" is never closed'],
    ['a "b\nc"', 1, 'this string is never closed'],
    ['\n/* a', 2, 'this comment is never closed'],
    [String.raw`a '\d'`, 1, String.raw`"\d" is no escape; write two backslashes for one`],
  ])('refuses %j', (text, line, message) => {
    expect(() => parseGroovy(text)).toThrow(expect.objectContaining({ line, message }))
  })
})

describe('any input', () => {
  it.each(['(', '[', 'a {', '"${'])('is refused when %s nests too deep', (open) => {
    expect(() => parseGroovy(open.repeat(100_000))).toThrow(/groovyDepth/)
  })

  it('makes no deep tree of a long chain, and reads nested code once', () => {
    expect(read(`a${'.b()'.repeat(20_000)}`)).toBe('code()')
    expect(read(`${'a('.repeat(45)}1${')[0]'.repeat(45)}`)).toMatch(/^code\(code\(/)
  })

  it('gives back the text of a string', () => {
    const quoted = (text) => `'${text.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}'`
    fuzz(
      fc.property(fc.string({ unit: 'binary' }), (value) => {
        expect(parseGroovy(quoted(value))).toMatchObject([{ value: { value } }])
      }),
    )
  })

  it('is read, or refused with a reason', () => {
    const pieces = [...'()[]{}\'"/$\\\n ,:.=+-~;a1é😀', '${', '"""', '$/', '/*', 'def ', ' as ', 'import ', 'return ']
    fuzz(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
        try {
          expect(parseGroovy(parts.join(''))).toBeInstanceOf(Array)
        } catch (error) {
          if (!(error instanceof GroovySyntaxError || error instanceof LimitError)) throw error
        }
      }),
      2_000,
    )
  })
})
