// Asks the reference mock server for its verdicts: jobs on standard input, answers on standard output.
// Its mock servers bind every interface, so oracle.test.ts runs this in a network namespace of its own.
import { spawn } from 'node:child_process'
import { Agent, request } from 'node:http'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'

const MASTER_PORT = 8080
const agent = new Agent({ keepAlive: true })

const send = (port, { method, url, headers = {}, body = '' }) =>
  new Promise((resolve, reject) => {
    const bytes = Buffer.from(body, 'base64')
    const options = { host: '127.0.0.1', port, agent, method, path: url, timeout: 10_000 }
    const outgoing = request({ ...options, headers: { ...headers, 'content-length': bytes.length } }, (incoming) => {
      const chunks = []
      incoming.on('data', (chunk) => chunks.push(chunk))
      incoming.on('end', () => resolve({ status: incoming.statusCode, text: Buffer.concat(chunks).toString() }))
    })
    outgoing.on('timeout', () => outgoing.destroy(new Error('timed out')))
    outgoing.on('error', reject).end(bytes)
  })

/** True or false for each request; null where the reference gave no answer or could not read the pact. */
async function verdicts({ pact, requests }) {
  const headers = { 'content-type': 'application/json' }
  const body = Buffer.from(pact).toString('base64')
  const created = await send(MASTER_PORT, { method: 'POST', url: '/', headers, body }).catch(() => undefined)
  if (created?.status !== 200) return requests.map(() => null)
  const { port } = JSON.parse(created.text).mockServer
  const answers = []
  for (const one of requests) {
    const reply = await send(port, one).catch(() => undefined)
    answers.push(reply ? reply.status === 200 : null)
  }
  return answers
}

const flags = ['--host', '127.0.0.1', '--port', `${MASTER_PORT}`, '--no-file-log', '--loglevel', 'none']
const master = spawn(process.argv[2], ['mock', 'start', ...flags], { stdio: 'ignore' })
try {
  const jobs = await json(process.stdin)
  const isUp = () => send(MASTER_PORT, { method: 'GET', url: '/' }).catch(() => false)
  for (let tries = 0; tries < 200 && !(await isUp()); tries++) await sleep(50)
  const answers = []
  for (const job of jobs) answers.push(await verdicts(job))
  process.stdout.write(JSON.stringify(answers))
} finally {
  master.kill()
  agent.destroy()
}
