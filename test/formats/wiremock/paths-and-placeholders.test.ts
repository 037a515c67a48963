import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { examplesOf } from '../stubs/near-misses.ts'
import { disagreements, lacksWireMock, startWireMock } from './real-wiremock.ts'

const TRAYS = [
  '<tray><cup size="2">tea</cup><cup>jam</cup><lid>1</lid></tray>',
  '<tray><cup size="big">tea</cup></tray>',
  '<tray><cup size="">12</cup></tray>',
  '<tray><cup>2031-05-06</cup></tray>',
  '<tray><cup size="3"/></tray>',
  '<tray>a<cup size="1"> iced  tea </cup>b<lid>0</lid></tray>',
  '<box><tray><cup>tea</cup><cup>tea</cup><cup>tea</cup></tray></box>',
]
const ORDERS = [
  { '@type': 'x', max: 2, items: [{ n: 1 }, { n: 2 }, { n: 3 }], tags: ['a', 'b'], name: 'lamp' },
  { '@type': 'y', max: 9, items: [{ n: 5 }], tags: ['c'], name: '' },
  { max: 0, items: [], tags: [], name: 'la' },
  { left: { n: 1 }, name: 7 },
].map((order) => JSON.stringify(order))

const xPaths = [
  '/tray[count(cup) = 2]',
  "/tray[count(//cup[text() = 'tea']) = 1 and count(//cup[text() = 'jam']) = 1]",
  '/tray/cup[last()][not(@size)]',
  "/tray/cup[contains(., 'te')]",
  '/tray/lid[number(text()) > 0]',
  '/tray/cup[@size * 2 = 6 or position() = 2]',
  "/tray/cup[normalize-space() = 'iced tea']",
  "/tray[text() = 'b']",
  '/tray/cup[string-length() < 3]/following-sibling::lid | /box',
  '/box/tray/cup/ancestor::box',
  'count(/tray/cup) = 7',
  { expression: 'count(/tray/cup)', equalTo: '2' },
  { expression: 'concat(/tray/lid, substring(/tray/cup, 2))', equalTo: '1ea' },
]
const jsonPaths = [
  "$.[?($.@type == 'x')]",
  '$.items[?(@.n > $.max)]',
  '$.items[?(2 < @.n)]',
  '$.items[1:]',
  '$.items[:2].n',
  '$.items[-1:][?(@.n == 3)]',
  '$.items[1,2].n',
  "$['left','right'].n",
  "$[?('a' in @.tags)]",
  "$[?(@.tags contains 'c')]",
  "$[?(@.name contains 'am')]",
  '$[?(@.tags size 2)]',
  '$[?(@.name size 2)]',
  '$[?(@.items empty true)]',
  '$[?(@.name empty false)]',
  "$[?(@.tags subsetof ['a', 'b'])]",
  "$[?(@.tags anyof ['b', 'c'])]",
  "$[?(@.tags noneof ['a'])]",
]
const placeholder = (call) => `\${xmlunit.${call}}`
const cups = [
  ...['ignore', 'isNumber', 'matchesRegex(e[a-z])', 'isDateTime'].flatMap((call) => [
    `<cup size="${placeholder('ignore')}">${placeholder(call)}</cup>`,
    `<cup size="${placeholder(call)}">tea</cup>`,
  ]),
].map((cup) => ({ equalToXml: `<tray>${cup}</tray>`, enablePlaceholders: true }))
const bracketed = {
  equalToXml: '<tray><cup size="[[xmlunit.ignore]]">tea</cup></tray>',
  enablePlaceholders: true,
  placeholderOpeningDelimiterRegex: '\\[\\[',
  placeholderClosingDelimiterRegex: ']]',
}

const CASES = [
  ...xPaths.map((matchesXPath) => [{ matchesXPath }, TRAYS]),
  ...jsonPaths.map((matchesJsonPath) => [{ matchesJsonPath }, ORDERS]),
  ...[...cups, bracketed].map((pattern) => [pattern, TRAYS]),
]

describe.skipIf(lacksWireMock)('real WireMock gives the same answers', () => {
  let wiremock: Awaited<ReturnType<typeof startWireMock>>
  beforeAll(async () => {
    wiremock = await startWireMock()
  })
  afterAll(() => wiremock?.stop())

  it.for(CASES)('%j', async ([pattern, bodies]) => {
    const mapping = { request: { method: 'POST', url: '/b', bodyPatterns: [pattern] }, response: { body: 'ok' } }
    const files = { 'mappings/a.json': JSON.stringify(mapping) }
    const requests = [...(await examplesOf(files)), ...bodies.map((body) => ['POST /b', body])]
    const answers = await wiremock.compare(files, requests)
    expect(disagreements(answers)).toEqual([])
    expect(answers.some(({ theirs }) => theirs !== 'miss')).toBe(true)
  })
})
