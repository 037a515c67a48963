// Each input is past a limit, or near one, and meets a server with a small heap.
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { folderOf, serve } from '../support/cli.ts'
import { interaction, pact, TYPE } from '../support/pacts.ts'

const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=192' } }
const MB = 1 << 20
const TYPES = {
  json: 'application/json',
  xml: 'application/xml',
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data; boundary=b',
}
const PART = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n'
const EXAMPLES = { json: [{}], xml: '<a>1</a>', form: 'a=1', multipart: `${PART}--b--\r\n` }
const contract = pact(
  Object.entries(EXAMPLES).map(([kind, body]) =>
    interaction(`POST /${kind}`, {
      headers: { 'Content-Type': TYPES[kind] },
      body,
      matchingRules: { body: kind === 'json' ? { $: TYPE } : {} },
    }),
  ),
)
const laughs = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('')

test('request bodies are refused by the name of the limit, and the server lives on', async () => {
  const { url } = await serve(['--dir', folderOf({ 'a.json': contract })], SMALL_HEAP)
  const post = async (kind, body, more) => {
    const response = await fetch(`${url}/${kind}`, {
      method: 'POST',
      body,
      headers: { 'Content-Type': TYPES[kind], ...more },
    })
    return response.status === 413 ? (await response.json()).limit : response.status
  }
  const member = gzipSync(Buffer.alloc(10 * MB))
  expect(await post('json', ' '.repeat(11 * MB))).toBe('requestBodyBytes')
  expect(await post('json', Buffer.concat(Array(500).fill(member)), { 'Content-Encoding': 'gzip' })).toBe(
    'requestBodyBytes',
  )
  expect(await post('json', '['.repeat(9 * MB))).toBe('jsonDepth')
  expect(await post('json', `[${'{},'.repeat(3 * MB)}{}]`)).toBe('jsonValues')
  expect(await post('json', `[${'9'.repeat(9 * MB)}]`)).toBe('numberLength')
  expect(await post('xml', '<a>'.repeat(3 * MB))).toBe('xmlDepth')
  expect(await post('xml', `<a>${'<b/>'.repeat(2 * MB)}</a>`)).toBe('xmlNodes')
  expect(await post('xml', `<!DOCTYPE a [<!ENTITY e0 "1">${laughs}]><a>&e30;</a>`)).toBe(404)
  expect(await post('form', 'a=1&'.repeat(2 * MB))).toBe('formFields')
  expect(await post('multipart', `${PART.repeat(100_000)}--b--\r\n`)).toBe('multipartParts')
  expect(await post('json', `[${'{},'.repeat(500_000)}{}]`)).toBe(200)
})

test('files are refused by the name of the limit, and the others are served', async () => {
  const withBody = (body) => pact([interaction('GET /a', { response: { body: 'BODY' } })]).replace('"BODY"', body)
  const files = {
    'contractFileBytes.json': withBody(`"${'a'.repeat(21 * MB)}"`),
    'fileJsonValues.json': withBody(`[${'0,'.repeat(5 * MB)}0]`),
    'jsonDepth.json': withBody('['.repeat(300) + ']'.repeat(300)),
    'jsonDepth.large.json': withBody('['.repeat(9 * MB) + ']'.repeat(9 * MB)),
    'numberLength.json': withBody('9'.repeat(2_000)),
  }
  const { url } = await serve(['--dir', folderOf({ ...files, 'z.json': withBody('[1]') })], SMALL_HEAP)
  expect(await (await fetch(`${url}/a`)).text()).toBe('[1]')
  const { pacts } = await (await fetch(`${url}/__admin/pacts`)).json()
  const limits = pacts.slice(0, -1).map(({ errors }) => /\((\w+)\)/.exec(errors[0].message)[1])
  expect(limits).toEqual(Object.keys(files).map((name) => name.split('.')[0]))
})

test('with the heap of a Worker, a file that is costly for its size is served or refused alone', async () => {
  const withBody = (path, body) =>
    pact([interaction(`GET ${path}`, { response: { body: 'BODY' } })]).replace('"BODY"', body)
  const yaml = (path, body) => `request: {method: GET, url: ${path}}\nresponse:\n  status: 200\n  body: ${body}`
  const refused = {
    'fileInteractions.json': `{"interactions": [${'0,'.repeat(400_000)}0]}`,
    'fileMemoryBytes.json': withBody('/a', `[${'{},'.repeat(1_900_000)}0]`),
    'yamlNodes.yml': yaml('/a', `[${'1,'.repeat(1_000_000)}]`),
    'yamlRequestValues.yml': `request: {body: [&a [${'1,'.repeat(900)}]${', *a'.repeat(900)}]}`,
  }
  const served = {
    'z.json': withBody('/json', `[${'{"1000":0},'.repeat(50_000)}{}]`),
    'z.yml': yaml('/yaml', '\n  - {id: 12345, name: abcdefg}'.repeat(65_000)),
  }
  const env = { NODE_OPTIONS: '--max-old-space-size=128' }
  const { url } = await serve(['--dir', folderOf({ ...refused, ...served })], { env })
  expect(await (await fetch(`${url}/json`)).json()).toHaveLength(50_001)
  expect(await (await fetch(`${url}/yaml`)).json()).toHaveLength(65_000)
  const { pacts } = await (await fetch(`${url}/__admin/pacts`)).json()
  const limits = pacts.slice(0, -2).map(({ errors }) => /\((\w+)\)/.exec(errors[0].message)[1])
  expect(limits).toEqual(Object.keys(refused).map((name) => name.split('.')[0]))
})
