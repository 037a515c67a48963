import fc from 'fast-check'
import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { LIMITS } from '../../../src/base/limits.ts'
import { ContractError } from '../../../src/formats/place.ts'
import { readContractFile } from '../../../src/formats/read-file.ts'
import { bytesOf, mockOf } from '../../support/app.ts'
import { fuzz } from '../../support/fuzz.ts'
import { contract, fileOf, listed, mapping } from '../stubs/support.ts'

const ROOT = 'META-INF/com.example/fraud-server/1.0.0/'
const jarOf = (files, root = ROOT) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [root + name, bytesOf(content)])), {
    level: 1,
    mtime: 1e12,
  })

const JAR = jarOf({
  'contracts/a.yml': contract({}, { body: 'contract' }),
  'contracts/b.groovy': 'Contract.make { request {} }',
  'contracts/paid.yml': 'label: paid\noutputMessage: {sentTo: orders, bodyFromFile: paid.json}',
  'contracts/paid.json': '{"id": 1}',
  'contracts/sent.groovy': 'Contract.make { outputMessage { body file("paid.json") } }',
  'contracts/sent.kts': 'contract { outputMessage {} }',
  'mappings/a.json': mapping(
    { url: '/a' },
    { body: 'mapping', transformers: ['response-template', 'spring-cloud-contract'] },
  ),
  'mappings/b.json': mapping({ url: '/b' }, { bodyFileName: 'b.txt' }),
  'mappings/c.json': '{',
  '__files/b.txt': 'file',
})

it('serves the mappings once, and the messages of the contracts', async () => {
  const mock = await mockOf({ 'any-stubs.jar': JAR })
  expect(await listed(mock)).toMatchObject([
    {
      provider: 'fraud-server',
      interactions: 2,
      messages: 2,
      errors: [expect.stringMatching(/mappings\/c.json\] line 1, column 2: not valid JSON/)],
      warnings: [expect.stringMatching(/sent.kts\]: Java and Kotlin contracts are never run/)],
    },
  ])
  expect([(await mock.call('POST /__provider/fraud-server/a')).text, (await mock.call('GET /b')).text]).toEqual([
    'mapping',
    'file',
  ])
})

it('answers before the Groovy that it was made from, and other Groovy is not listed', async () => {
  const source = (body) =>
    `Contract.make { request { method 'POST'; url '/a' }; response { status 200; body ${body} } }`
  const files = { 'a.groovy': source('Own.code()'), 'b.groovy': source('1'), 'z-stubs.jar': JAR }
  const mock = await mockOf({ ...files, 'build.groovy': "apply plugin: 'java'" })
  expect((await mock.call('POST /a')).text).toBe('mapping')
  expect((await listed(mock)).map(({ key }) => key)).toEqual(Object.keys(files))
})

it('serves Groovy contracts when there are no mappings', async () => {
  const text = "Contract.make { request { method 'GET'; url '/a' }; response { status 200; body file('a.txt') } }"
  const mock = await mockOf({ 'a-stubs.jar': jarOf({ 'contracts/a.groovy': text, 'contracts/a.txt': 'file' }) })
  expect((await mock.call('GET /a')).text).toBe('file')
})

it("serves YAML contracts when there are no mappings, under the file's name", async () => {
  const jar = jarOf({ 'contracts/a.yml': contract({}) }, '')
  expect(await fileOf('beer-api-2.0.1-SNAPSHOT-stubs.jar', jar)).toMatchObject({
    provider: 'beer-api',
    interactions: 1,
  })
  expect((await fileOf('app.jar', jarOf({ 'A.class': 'x' }))).warnings[0]).toMatch(/no stubs jar/)
})

it('limits what really comes out, whatever size is declared', async () => {
  const jar = jarOf({
    'mappings/a.json': mapping({}, { bodyFileName: 'a' }),
    '__files/a': new Uint8Array(LIMITS.unpackedJarBytes),
  })
  const bytes = Buffer.from(jar.buffer)
  bytes.writeUInt32LE(1, bytes.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24)
  expect(await fileOf('a-stubs.jar', jar)).toMatchObject({
    interactions: 0,
    errors: [expect.stringContaining('unpackedJarBytes')],
  })
})

it('keeps the last good jar when a damaged one takes its place', async () => {
  const mock = await mockOf({ 'a-stubs.jar': JAR })
  await mock.call('GET /b')
  await mock.put('a-stubs.jar', JAR.subarray(0, JAR.length - 30))
  expect((await mock.call('GET /b')).text).toBe('file')
  expect((await listed(mock))[0].errors[0]).toMatch(/not a valid jar/)
})

it('never serves a changed body from a damaged jar, and never crashes on one', () =>
  fuzz(
    fc.asyncProperty(fc.nat(JAR.length - 1), fc.nat(255), async (at, byte) => {
      try {
        const { interactions } = (await readContractFile('a.jar', JAR.with(at, byte), async () => undefined)).read()
        for (const { response } of interactions)
          expect(JSON.stringify(response.body.value)).toMatch(/"(?:mapping|file|contract)"/)
      } catch (error) {
        if (!(error instanceof ContractError)) throw error
      }
    }),
  ))

it('lets no other mapping answer for one that is left out', async () => {
  const jar = jarOf({
    'mappings/a.json': mapping({ url: '/a' }, { bodyFileName: 'gone.txt' }),
    'mappings/b.json': mapping({}, { body: 'lesser' }, { priority: 9 }),
  })
  const { call } = await mockOf({ 'any-stubs.jar': jar })
  expect([(await call('GET /a')).status, (await call('GET /b')).text]).toEqual([501, 'lesser'])
})
