import { execSync } from 'node:child_process'
import { once } from 'node:events'
import { rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, JSON_TYPE, pact } from '../support/pacts.ts'

const file = (path, response = 'ok') => pact([interaction(`GET ${path}`, { response })])
const textAt = async (url, init) => (await fetch(url, init)).text()
const eventually = (check) => vi.waitFor(check, { timeout: 30_000 })

describe('the samples', () => {
  test('are served by default, with a curl line that works', async () => {
    const { output } = await serve([])
    const curl = await eventually(() => /^ +(curl .*)\n/m.exec(output.stderr)[1])
    expect(JSON.parse(execSync(`${curl} -s`, { encoding: 'utf8' })).city).toBe('oslo')
  })

  test('answer as the README says', async () => {
    const { url } = await serve(['--echo'])
    expect(await (await fetch(`${url}/weatherforecast/S%C3%A3o%20Paulo/0`)).json()).toMatchObject({
      city: 'São Paulo',
      daysAhead: 0,
    })
    const headers = { Authorization: 'Bearer abc' }
    expect((await fetch(`${url}/users/7`, { headers })).status).toBe(200)
    expect((await fetch(`${url}/__state/the%20user%20is%20missing/users/7`, { headers })).status).toBe(404)
    expect((await fetch(`${url}/users/7`)).status).toBe(401)
    const allowed = async (age) =>
      (await (await fetch(`${url}/age-check`, { method: 'POST', headers: JSON_TYPE, body: `{"age":${age}}` })).json())
        .allowed
    expect([await allowed(18), await allowed(17)]).toEqual([true, false])
  })

  test('have no problems', async () => {
    expect(await pacthost(['lint', 'pacts'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('0 errors, 0 warnings'),
    })
  })
})

test('files are picked up without a restart, and problems and misses are logged as JSON', async () => {
  const folder = folderOf({
    'a.json': file('/a'),
    'b.json': pact([interaction('GET /b', { response: { status: 99 } })]),
  })
  const { url, output } = await serve(['-d', folder], {
    env: { PACTHOST_REFRESH_SECONDS: '0', PACTHOST_MISS_STATUS: '418' },
  })
  writeFileSync(join(folder, 'c.json'), file('/c'))
  rmSync(join(folder, 'a.json'), { force: true })
  expect(await textAt(`${url}/c`)).toBe('ok')
  expect((await fetch(`${url}/a`)).status).toBe(418)
  await eventually(() => {
    const entries = output.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    expect(entries).toContainEqual(expect.objectContaining({ result: 'miss', path: '/a' }))
    expect(entries).toContainEqual(expect.objectContaining({ level: 'error', file: 'b.json' }))
  })
})

test('folders, files and URLs are served together, and credentials stay with their origin', async () => {
  const seen = []
  const origins = []
  for (const _ of ['first', 'second']) {
    const server = createServer((request, response) => {
      seen.push(request.headers.authorization)
      if (request.url === '/moved') response.writeHead(302, { Location: `${origins[1]}/pact` }).end()
      else response.end(file('/url'))
    }).listen(0, '127.0.0.1')
    await once(server, 'listening')
    onTestFinished(() => server.close())
    origins.push(`http://127.0.0.1:${server.address().port}`)
  }
  const cwd = folderOf({
    'x/pacts/a.json': file('/x'),
    'y/pacts/a.json': file('/y'),
    'y/pacts/_branches/pr/a.json': file('/y', 'branch'),
    'one.pact': file('/one'),
    'unnamed.json': file('/unnamed'),
  })
  const { url } = await serve(
    ['-d', 'x/pacts', '-d', 'y/pacts', '-f', 'one.pact', '-u', `${origins[0]}/moved`, '-t', 'abc', '-w', '-o'],
    { cwd },
  )
  const answers = await Promise.all(['/x', '/y', '/one', '/url', '/__branch/pr/y'].map((path) => textAt(url + path)))
  expect(answers).toEqual(['ok', 'ok', 'ok', 'ok', 'branch'])
  expect((await fetch(`${url}/unnamed`)).status).toBe(404)
  expect(seen).toEqual(['Bearer abc', undefined])
})

test('an endless upload is refused once it passes the limit', async () => {
  const { url } = await serve([])
  const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1 << 20)) })
  const response = await fetch(`${url}/age-check`, { method: 'POST', body, duplex: 'half' })
  expect([response.status, (await response.json()).limit]).toEqual([413, 'requestBodyBytes'])
})

test('a port in use is named', async () => {
  const { port } = new URL((await serve([])).url)
  expect(await pacthost(['serve', '-p', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`port ${port} is in use`),
  })
})

test.each([
  [['serve', '--prot', '1'], {}, 'Did you mean --port?'],
  [['serve', '--port', 'eighty'], {}, '--port must be a whole number'],
  [['serve'], { PACTHOST_ECHO: 'maybe' }, 'PACTHOST_ECHO must be true or false'],
  [['serve', '--access-key', ''], {}, '--access-key must be'],
  [['serve', '-s', '('], {}, '--provider-state is not a valid regex'],
  [['serve', '--dir', 'nowhere'], {}, 'nowhere is not a folder'],
  [['serve', '--store', 'nowhere'], {}, 'nowhere does not exist'],
  [['serv'], {}, "unknown command 'serv'"],
])('%j %j stops with a clear message', async (words, env, message) => {
  const { code, stderr } = await pacthost(words, { env })
  expect(code).toBeGreaterThan(0)
  expect(stderr).toContain(message)
})

describe('on the wire', () => {
  const served = (...interactions) => serve(['--store', folderOf({ 'a.json': pact(interactions) })])

  test('a file name beyond ASCII arrives', async () => {
    const download = (name, at) =>
      interaction(`GET /${at}`, { response: { headers: { 'Content-Disposition': name }, body: 'x' } })
    const { url } = await served(...['inline; filename=café', 'inline; filename=日本'].map(download))
    const nameAt = async (at) => (await fetch(`${url}/${at}`)).headers.get('content-disposition')
    expect(await nameAt(0)).toBe('inline; filename=café')
    expect(Buffer.from(await nameAt(1), 'latin1').toString()).toBe('inline; filename=日本')
  })

  test('a HEAD tells the length that the contract gives', async () => {
    const stated = { headers: { 'Content-Length': '1234' } }
    const { url } = await served(
      interaction('HEAD /stated', { response: stated }),
      interaction('HEAD /implied', { response: 'four' }),
      interaction('GET /stated', { response: { ...stated, body: 'abc' } }),
    )
    const lengthOf = async (method, path) => (await fetch(url + path, { method })).headers.get('content-length')
    expect(await lengthOf('HEAD', '/stated')).toBe('1234')
    expect(await lengthOf('HEAD', '/implied')).toBe('4')
    expect(await lengthOf('GET', '/stated')).toBe('3')
  })

  test('requests are still answered after the reader of the log has left', async () => {
    const { url, child } = await served(interaction('GET /a'))
    child.stdout.destroy()
    child.stderr.destroy()
    for (let count = 0; count < 5; count++) expect(await textAt(`${url}/a`)).toBe('ok')
  })
})
