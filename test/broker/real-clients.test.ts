// The `pact` binary against /__broker.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, folderOf, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'
import { PACT, run } from './support.ts'

const TOKEN = 'admin-token-1'
const says = (response, line = 'GET /a') => pact([interaction(line, { response })], { provider: 'Our API/2' })

async function started() {
  const { url } = await serve(['--dir', folderOf(), '--admin-token', TOKEN, '--base-path', '/mock'])
  const broker = (...words) => run(PACT, ['broker', ...words, '-b', `${url}/__broker`, '--broker-token', TOKEN])
  const publish = (text, ...words) =>
    broker('publish', join(folderOf({ 'p.json': text }), 'p.json'), '-a', '1', ...words)
  const verifier = (path, ...words) =>
    run(PACT, [
      ...['verifier', '-b', `${url}/__broker`, '--user', 'ci', '--password', TOKEN, '-n', 'Our API/2'],
      ...['--hostname', '127.0.0.1', '-p', new URL(url).port, '--base-path', `/mock${path}`, ...words],
    ])
  return { broker, publish, verifier, text: async (path) => (await fetch(url + path)).text() }
}

test('publishes, merges and verifies, on main and on a branch', async () => {
  const { broker, publish, verifier, text } = await started()
  const published = await publish(says('main'), '--branch', 'main')
  expect(published).toEqual({ code: 0, text: expect.stringContaining('It is served at') })
  expect(published.text).not.toContain('Warning')
  await publish(says('b', 'GET /b'), '--branch', 'main', '--merge')
  await publish(says('feature'), '--branch', 'feat/x')
  expect([await text('/a'), await text('/b'), await text('/__branch/feat~x/a')]).toEqual(['main', 'b', 'feature'])

  expect(await broker('list-latest-pact-versions')).toEqual({ code: 0, text: expect.stringMatching(/"web".*"1"/) })
  expect(await broker('list-pacticipants')).toEqual({ code: 0, text: expect.stringContaining('Our API/2') })
  expect(await verifier('')).toEqual({ code: 0, text: expect.stringContaining('GET /b') })
  const branch = ['--consumer-version-selectors', '{"branch":"feat/x"}']
  expect((await verifier('/__branch/feat~x', ...branch)).code).toBe(0)
  expect(await verifier('', ...branch)).toEqual({ code: 1, text: expect.stringContaining('feature') })
})

test('the clients fail, and print why, on what is refused', async () => {
  const { broker, publish, verifier } = await started()
  await publish(says('main'))
  const refusals = [
    [() => broker('create-webhook', 'https://ci.example', '-X', 'POST', '--contract-published'), 'Only the operator'],
    [() => broker('can-i-deploy', '--pacticipant', 'web', '--version=1'), 'otherwise the client drops it'],
    [() => verifier('', '--consumer-version-selectors', '{"branch":"main","latest":false}'), 'cannot honour'],
    [() => publish(says('x'), '--branch', '.hidden'), 'cannot name a folder'],
  ]
  for (const [attempt, cause] of refusals) {
    const { code, text } = await attempt()
    expect([code > 0, text]).toEqual([true, expect.stringContaining(cause)])
  }
})

// `pact stub` binds every interface, so it gets a network of its own, where fixed ports are free.
const CONFINED = ['-rn', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh']
const STUB_SCRIPT = `
  import { spawn } from 'node:child_process'
  const [cli, pact, folder] = process.argv.slice(1)
  async function get(url) {
    for (let tries = 0; tries < 600; tries++) {
      const response = await fetch(url).catch(() => new Promise((resume) => setTimeout(resume, 100)))
      if (response) return response.text()
    }
  }
  const mock = spawn(process.execPath, [cli, 'serve', '--dir', folder, '--port', '8001', '--admin-token', '${TOKEN}'], { stdio: 'ignore' })
  await get('http://127.0.0.1:8001/__admin/health')
  const words = ['stub', '--broker-url', 'http://127.0.0.1:8001/__broker', '--token', '${TOKEN}', '--port', '8002']
  const stub = spawn(pact, words, { stdio: 'ignore', detached: true })
  console.log(await get('http://127.0.0.1:8002/a'))
  mock.kill('SIGKILL')
  process.kill(-stub.pid, 'SIGKILL')
`

test.skipIf(spawnSync('unshare', [...CONFINED, 'true']).status !== 0)('pact stub serves the main pacts', async () => {
  const folder = folderOf({ 'a b.json': says('from the mock'), '_branches/x/a.json': says('branch') })
  const { text } = await run('unshare', [
    ...CONFINED,
    process.execPath,
    '--input-type=module',
    '-e',
    STUB_SCRIPT,
    CLI,
    PACT,
    folder,
  ])
  expect(text).toBe('from the mock\n')
})
