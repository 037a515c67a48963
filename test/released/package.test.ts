import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { createClient } from '../../src/client/index.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import files from './fixtures/contracts.json' with { type: 'json' }
import released from './fixtures/surface.json' with { type: 'json' }
import { fieldsOf } from './support.ts'

const pactFolder = () => folderOf({ 'api.json': Buffer.from(files['api.json'], 'base64') })

test.each(Object.entries(released.exports))('the entry point %s keeps its values', async (entry, { values }) => {
  const module = await import(resolve(manifest.exports[entry].default))
  for (const name of values) expect(module[name], name).toBeTypeOf('function')
})

test('the client and its runs keep their methods', () => {
  const client = createClient({ url: 'http://mock.test' })
  expect(fieldsOf({ client, run: client.run('r') })).toEqual(expect.arrayContaining(released.client))
})

const typesOf = (entry) => JSON.stringify(resolve(manifest.exports[entry].types).replace(/\.d\.ts$/, '.js'))

function expectToCompile(program) {
  const compilerOptions = {
    noEmit: true,
    strict: true,
    skipLibCheck: true,
    module: 'preserve',
    target: 'ES2023',
    types: [],
  }
  const folder = folderOf({ 'consumer.ts': program, 'tsconfig.json': JSON.stringify({ compilerOptions }) })
  const { status, stdout } = spawnSync(resolve('node_modules/.bin/tsc'), ['-p', folder], { encoding: 'utf8' })
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
}

test('a program that imports every released name passes the type checker', () => {
  const lines = Object.entries(released.exports).map(([entry, { values, types }], index) => {
    const names = [...values, ...types].map((name) => `${name} as ${name}${index}`)
    return `export type { ${names.join(', ')} } from ${typesOf(entry)}`
  })
  expectToCompile(lines.join('\n'))
})

test("so does a program that makes a run's report of the released fields", () => {
  expectToCompile(`
    import type { Report } from ${typesOf('./client')}
    export const report: Report = { total: 0, hits: 0, misses: 0, errors: 0, faults: 0, interactions: [], unused: [] }`)
})

test.each(Object.entries(released.flags))('%s keeps its flags, and exits with 2 on misuse', async (command, flags) => {
  const [help, asked, misuse] = await Promise.all([
    pacthost([command, '--help']),
    pacthost(['help', command]),
    pacthost([command, '--no-such-flag']),
  ])
  expect([help.code, asked.code, misuse.code]).toEqual([0, 0, 2])
  expect(asked.stdout).toBe(help.stdout)
  for (const { spelling, takesValue } of flags) {
    const ending = takesValue ? '[ =]\\S' : '( {2}|$)'
    expect.soft(help.stdout).toMatch(new RegExp(`^ +(-\\w, )?${spelling}${ending}`, 'm'))
  }
})

test.each(['-v', '--version'])('%s prints the version', async (flag) => {
  expect(await pacthost([flag])).toMatchObject({ code: 0, stdout: expect.stringContaining(manifest.version) })
})

test('--flag=value, repeated flags and --no-cors work', async () => {
  const other = folderOf({ 'spring.yml': Buffer.from(files['spring.yml'], 'base64') })
  const { url } = await serve(['-d', pactFolder(), `--dir=${other}`, '--miss-status=418', '--no-cors', '-w'])
  for (const [path, status] of Object.entries({ '/ping': 200, '/spring': 200, '/nothing': 418 })) {
    const response = await fetch(url + path, { headers: { Origin: 'http://app.test' } })
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([status, null])
  }
})

test('each variable is read', async () => {
  const { createHandler } = await import(resolve(manifest.exports['./workers'].default))
  const read = new Set()
  const env = new Proxy({}, { get: (_, name) => void read.add(name) })
  await createHandler({ log: () => undefined }).fetch(new Request('http://mock.test/ping'), env, {
    waitUntil: () => undefined,
  })
  expect([...read]).toEqual(expect.arrayContaining(released.variables))
})

test("verify's JSON report keeps its fields", async () => {
  const folder = pactFolder()
  const report = join(folderOf(), 'report.json')
  const { url } = await serve([], { env: { PACTHOST_STORE: folder } })
  expect((await pacthost(['verify', folder, '--provider-url', url, '--json', report])).code).toBe(1)
  const json = JSON.parse(readFileSync(report, 'utf8'))
  expect(fieldsOf(json)).toEqual(expect.arrayContaining(released.reportFields))
})
