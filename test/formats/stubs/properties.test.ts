import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ContractError } from '../../../src/formats/place.ts'
import { readContractFile } from '../../../src/formats/read-file.ts'
import { contractProblems } from '../../../src/lint/review.ts'
import { compareRequest } from '../../../src/matching/request.ts'
import { exampleRequest } from '../../../src/responding/render-request.ts'
import { respond } from '../../../src/responding/respond.ts'
import { bytesOf } from '../../support/app.ts'
import { fuzz } from '../../support/fuzz.ts'
import { MATCHING, TEMPLATES } from '../wiremock/mapping-cases.ts'
import { contract, mapping } from './support.ts'

const read = async (key, text) => (await readContractFile(key, bytesOf(text), async () => bytesOf('file'))).read()

/** Reads, lints, matches and answers. Only a `ContractError` may stop that. */
async function exercise(key, text) {
  try {
    const file = await read(key, text)
    contractProblems(file)
    for (const interaction of file.interactions) {
      const request = exampleRequest(interaction.request)
      compareRequest(interaction.request, request)
      expect(() => new Headers(respond(interaction, { request }).headers as never)).not.toThrow()
    }
  } catch (error) {
    if (!(error instanceof ContractError)) throw error
  }
}

const MATCHERS = [
  { path: '$.a[*].b', type: 'by_regex', value: '\\d' },
  { path: '$.a', type: 'by_type', minOccurrence: 1 },
]
const keyed = [{ key: 'k', regex: 'v' }]
const DOCUMENTS = [
  ...[...Object.values(MATCHING), ...Object.values(TEMPLATES)]
    .map(({ files }) => ['a.json', files['mappings/case.json']])
    .filter(([, text]) => text[0] === '{'),
  ...Array(30)
    .fill([
      [
        'a.yml',
        contract(
          {
            queryParameters: { k: 'v' },
            headers: { k: 'v' },
            cookies: { k: 'v' },
            body: { a: [{ b: 1 }] },
            matchers: { url: { regex: '/a' }, headers: keyed, body: MATCHERS },
          },
          {
            headers: { k: '{{request.url}}' },
            cookies: { k: 'v' },
            body: { a: "{{jsonpath this '$.a'}}" },
            matchers: { cookies: keyed, body: MATCHERS },
          },
        ),
      ],
      [
        'a.yml',
        contract({ multipart: { params: { k: 'v' }, named: [{ paramName: 'f', fileName: 'f', fileContent: 'c' }] } }),
      ],
      [
        'a.yml',
        JSON.stringify({
          label: 'l',
          input: { messageBody: 1 },
          outputMessage: { headers: { k: 1 }, body: [1], matchers: { body: MATCHERS } },
        }),
      ],
    ])
    .flat(),
]

it('survives any value at any place', () =>
  fuzz(
    fc.asyncProperty(
      fc.constantFrom(...DOCUMENTS),
      fc.nat(60),
      fc.jsonValue({ maxDepth: 2 }),
      async ([key, text], at, value) => {
        let count = 0
        JSON.parse(text, () => count++)
        let turn = 0
        await exercise(key, JSON.stringify(JSON.parse(text, (_, old) => (turn++ === at % count ? value : old))))
      },
    ),
    300,
  ))

const expressionOf = (...tokens) => fc.array(fc.constantFrom(...tokens), { maxLength: 8 }).map((list) => list.join(''))

it('survives any JSONPath, XPath, template or YAML text', () =>
  fuzz(
    fc.asyncProperty(
      expressionOf(
        '.a',
        '..',
        '[*]',
        '[-1]',
        "['b']",
        '[?(@.a',
        '[?(@',
        ' == 1',
        ' =~ /a+/',
        ' && @.b',
        ' < "x"',
        '.size()',
        ')]',
        '[?(!@.a)]',
      ),
      expressionOf('/a', '//b', '/*', '/@k', '/text()', '[2]', '[@k', "='v'", ']', '/.', '/n:a', '[a]'),
      expressionOf('{{', '}}', '}', 'request', '.path', '.query.a', '.[1]', ' ', 'jsonPath request.body ', "'$.a'"),
      expressionOf(
        'request:',
        '\n',
        '  ',
        '- ',
        '&a ',
        '*a',
        '<<: ',
        '? ',
        '{',
        '}',
        '[',
        ',',
        '---',
        '|',
        '"',
        '0_',
        '1.',
        '0x',
      ),
      async (json, xml, template, yaml) => {
        await exercise('a.json', mapping({ bodyPatterns: [{ matchesJsonPath: `$${json}` }] }))
        await exercise('a.json', mapping({ bodyPatterns: [{ matchesXPath: xml }] }))
        await exercise(
          'a.yml',
          contract({ body: { a: [{ a: 1 }], b: 2 }, matchers: { body: [{ path: `$${json}`, type: 'by_type' }] } }),
        )
        await exercise('a.yml', contract({}, { body: template }))
        await exercise('a.yml', `request: ${yaml}`)
      },
    ),
  ))

it('matches any JSON body with the contract that has it as its example', () =>
  fuzz(
    fc.asyncProperty(fc.oneof(fc.array(fc.jsonValue()), fc.dictionary(fc.string(), fc.jsonValue())), async (body) => {
      const [{ request }] = (await read('a.yml', contract({ body }))).interactions
      expect(
        compareRequest(request, { ...exampleRequest(request), body: bytesOf(JSON.stringify(body)) }).mismatches,
      ).toEqual([])
    }),
  ))
