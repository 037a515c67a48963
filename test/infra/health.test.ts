import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { awaitHealth } from '../../src/cli/deploy/health.ts'
import { TOKEN } from './terminal.ts'

/** Checks a server that gives the answers in turn, and then the last one again. Status 0 hangs up. */
async function check(...answers: [number, string][]) {
  const requests: string[] = []
  const said: string[] = []
  const server = createServer((request, response) => {
    const [status, body] = answers[requests.length] ?? answers.at(-1)
    requests.push(`${request.url} ${request.headers.authorization}`)
    if (status) response.writeHead(status, { Location: '/login' }).end(body)
    else response.destroy()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const terminal = { fetch, say: (line) => said.push(line), wait: async () => {} }
  const base = `http://127.0.0.1:${server.address().port}/mock`
  const result = await awaitHealth(base, TOKEN, terminal).catch((error) => error.message)
  return { result, requests, said }
}

const REFUSED = '{"status":"unavailable","detail":"The store is failing","cause":"denied"}'

test('waits for a mock that is starting, and says each reason once', async () => {
  const { result, requests, said } = await check([0, ''], [503, REFUSED], [503, REFUSED], [200, '{"status":"ok"}'])
  expect(result).toBe('ok')
  expect(requests).toEqual(Array(4).fill(`/mock/__admin/health Bearer ${TOKEN}`))
  expect(said).toEqual([expect.any(String), expect.stringMatching(/HTTP 503: The store is failing: denied$/)])
})

test('passes on what a serving mock complains of', async () => {
  expect((await check([200, '{"status":"stale","detail":"A file is missing"}'])).result).toBe(
    'stale: A file is missing',
  )
})

test.each([
  [503, REFUSED, 'denied'],
  [200, '<h1>Your app is up and running</h1>', "not with pacthost's answer"],
  [200, 'null', "not with pacthost's answer"],
])('gives up on %i %s', async (status, body, reason) => {
  expect((await check([status, body])).result).toMatch(
    RegExp(`^The mock is deployed, but .* not healthy: .*${reason}$`),
  )
})

test('takes the token along no redirect', async () => {
  const { result, requests } = await check([302, ''])
  expect([result, requests.length]).toEqual([expect.stringContaining('it redirects'), 1])
})
