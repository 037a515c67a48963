// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Groovy interpolates as JavaScript does
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ContractError } from '../../../src/formats/place.ts'
import { readContractFile } from '../../../src/formats/read-file.ts'
import { bytesOf } from '../../support/app.ts'
import { fuzz } from '../../support/fuzz.ts'
import { fileOf } from '../stubs/support.ts'
import { answer, groovy, statuses } from './groovy-support.ts'

describe('a contract that needs code', () => {
  it.each([
    ['body(a: Ids.next())', /line 6: `Ids.next\(\)` is code/],
    ['body(a: 2 * 3)', /line 6: `2 \* 3` is code/],
    ['body "${other}"', /line 6: `other` is neither a plain variable/],
    ["body(a: $(execute('make()')))", /line 6: .* has execute\(…\) on the consumer's side/],
    ["body(a: regex('x').asInteger())", /line 6: .* no number could be made up/],
    ["body(a: regex('('))", /line 6: .* a regex that cannot be used/],
    ['if (slow) status 503', /line 6: `if \(slow\) status 503` is code/],
    ['constructor 1', /line 6: .* is no call that Spring's DSL has/],
    ['body(a: toString())', /line 6: .* is no call that Spring's DSL has/],
  ])('is left out for %s, with the line and the reason', async (response, reason) => {
    const file = await fileOf('a.groovy', groovy('', response))
    expect(file).toMatchObject({ interactions: 0, errors: [], warnings: [expect.stringMatching(reason)] })
    expect(file.warnings[0]).toContain('*-stubs.jar')
    expect(await answer(groovy('', response))).toMatchObject({ status: 501, text: expect.stringContaining('line 6') })
  })

  it.each([
    ["headers { header 'X', 1; header 'Y', Tokens.any() }", { headers: { X: '1' } }, { headers: { X: '2' } }],
    ["body(a: 1); bodyMatchers { jsonPath('$.a', byRegex(My.regex())) }", { json: { a: 2 } }, 'POST /b'],
    ['url "/b/${Ids.next()}"', 'POST /b/7', 'POST /c/7'],
    ["url('/a') { queryParameters { parameter 'n', Ids.next() } }", 'POST /a?n=7', 'POST /b?n=7'],
    ["if (old) { url '/b' }", 'POST /b', 'GET /b'],
    ['body("<a>${anyNumber()}</a>")', { body: '<a>5</a>' }, 'POST /b'],
  ])('claims what is understood of %s', async (request, claimed, free) => {
    expect(await statuses(groovy(request), claimed, free)).toEqual([501, 404])
  })

  it('claims the requests of a contract in a loop', async () => {
    const text = `(1..2).collect { int n -> ${groovy('url "/b/$n"')} }`
    expect(await statuses(text, 'POST /b/2', 'POST /c')).toEqual([501, 404])
  })

  it('spares the other contracts of its file, and minds no code that nothing uses', async () => {
    const text = `def id = Ids.next()\n[${groovy('', 'body id')}, ${groovy("url '/b'")}, Others.make()]`
    expect(await statuses(text, 'POST /a', 'POST /b')).toEqual([501, 200])
  })

  it.each(["m.remove('a')", "def old = m.remove('a')", 'm.a = 2', "def n = m\ndef old = n.remove('a')"])(
    'does not trust a map after %j',
    async (line) => {
      expect(await statuses(`def m = [a: 1]\n${line}\n${groovy('', 'body m')}`, 'POST /a')).toEqual([501])
    },
  )
})

describe('a file that cannot be read', () => {
  const doubling = Array.from({ length: 40 }, (_, at) => `def v${at + 1} = [v${at}, v${at}]\n`).join('')
  it.each([
    ['a stray bracket', groovy('body(a: 1'), /line 4: not valid Groovy: this "}" closes nothing/],
    ['its size', groovy(' '.repeat(600_000)), /groovyFileBytes/],
    ['its depth', groovy(`body ${'('.repeat(60)}`), /groovyDepth/],
    ['examples without end', groovy('', `body([${"regex('a{900}'),".repeat(400)}])`), /too much work; split the file/],
    ['variables that double', `def v0 = 1\n${doubling}${groovy()}`, /groovyVariableBytes/],
  ])('names %s', async (_, text, message) => {
    expect((await fileOf('a.groovy', text)).errors).toEqual([expect.stringMatching(message)])
  })

  it.each([
    "apply plugin: 'java'\nprintln '",
    `class ASpec extends Specification {\n def "works"() { ${groovy()} }\n}`,
    '',
  ])('is no error when it holds no contract: %j', async (text) => {
    const reading = readContractFile('a.groovy', bytesOf(text), async () => undefined)
    await expect(reading).rejects.toMatchObject({ problem: { kind: 'not-a-contract' } })
  })

  it('never makes the reader fail', async () => {
    const leaves = ['1', 'null', "'x'", "'{}'", "'['", '[:]', 'x', 'anyNumber()', 'absent()', 'fromRequest()', '{ }']
    const calls = '$ c p regex optional named file fileAsBytes equalTo matching byType byRegex execute'.split(' ')
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        fc.tuple(fc.constantFrom(...calls), tie('values')).map(([name, args]) => `${name}(${args})`),
        tie('value').chain((one) => fc.constantFrom(`[a: ${one}]`, `[${one}]`, `"""{"a": \${${one}}}"""`)),
      ),
      values: fc.array(tie('value'), { maxLength: 2 }),
    }))
    const statements = ['url(_)', 'body(_)', 'status(_)', 'multipart(_)', 'headers { header("a", _) }', 'headers(_)']
    const statement = fc
      .tuple(fc.constantFrom(...statements, 'bodyMatchers { jsonPath("a", _) }'), value)
      .map(([text, one]) => text.replace('_', () => one))
    await fuzz(
      fc.asyncProperty(statement, statement, async (request, response) => {
        const file = await readContractFile('a.groovy', bytesOf(groovy(request, response)), async () =>
          bytesOf('{}'),
        ).catch((error) => (error instanceof ContractError ? undefined : Promise.reject(error)))
        // Served or left out, it still has its route.
        expect(file?.routes).toHaveLength(1)
      }),
      200,
    )
  })
})
