// Real WireMock on loopback, and a comparison of its answers with ours.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { WIREMOCK_JAR } from '../../../scripts/wiremock.mjs'
import { bytesOf, mockOf } from '../../support/app.ts'

export const lacksWireMock =
  !process.env.CI && !(existsSync(WIREMOCK_JAR) && spawnSync('java', ['-version']).status === 0)

const CALLS_OUT = /proxyBaseUrl|postServeActions|serveEventListeners/

export async function startWireMock() {
  const root = mkdtempSync(join(tmpdir(), 'pacthost-wiremock-'))
  const options = [
    '--port',
    '0',
    '--bind-address',
    '127.0.0.1',
    '--root-dir',
    root,
    '--disable-banner',
    '--no-request-journal',
    '--disable-request-logging',
  ]
  const child = spawn('java', [
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-jar',
    WIREMOCK_JAR,
    ...options,
    '--disable-gzip',
  ])
  const closed = once(child, 'close')
  let output = ''
  child.stderr.resume()
  const url = await new Promise((found, failed) => {
    child.stdout.on('data', (text) => {
      output = (output + text).slice(0, 10_000)
      const port = /^port:\s+(\d+)\s/m.exec(output)?.[1]
      if (port) found(`http://127.0.0.1:${port}`)
    })
    closed.then(() => failed(new Error(`WireMock ended: ${output}`)))
  })

  async function load(files) {
    for (const folder of ['mappings', '__files']) {
      rmSync(join(root, folder), { recursive: true, force: true })
      mkdirSync(join(root, folder))
    }
    for (const [key, content] of Object.entries(files)) {
      if (CALLS_OUT.test(String(content))) throw new Error(`${key} could make WireMock call out`)
      mkdirSync(dirname(join(root, key)), { recursive: true })
      writeFileSync(join(root, key), content as string)
    }
    const response = await fetch(`${url}/__admin/mappings/reset`, { method: 'POST' })
    const text = await response.text()
    if (!response.ok) throw new Error(`WireMock refused the mappings: ${text.slice(0, 600)}`)
  }

  /** Serves `files` from both, and gives each request's two answers. */
  async function compare(files, requests) {
    await load(files)
    const mock = await mockOf(files)
    const answers = []
    for (const [line, body, headers] of requests) {
      const [method, target] = line.split(' ')
      const real = await fetch(url + target, { method, headers, body: bytesOf(body), redirect: 'manual' })
      const text = Buffer.from(await real.arrayBuffer()).toString('latin1')
      const ours = await mock.call(line, { body, headers })
      const names = [...real.headers.keys()].filter(
        (name) => !/^(?:matched-stub|transfer-enc|content-length)/.test(name),
      )
      const hit = (response, content) => ({
        status: response.status,
        headers: Object.fromEntries(names.map((name) => [name, response.headers.get(name)])),
        body: content,
      })
      answers.push({
        request: JSON.stringify([line, body instanceof Uint8Array ? [...body] : body, headers]),
        theirs: real.headers.has('matched-stub-id') ? hit(real, text) : real.status === 404 ? 'miss' : text,
        ours: ours.result === 'hit' ? hit(ours, Buffer.from(ours.bytes).toString('latin1')) : ours.result,
      })
    }
    return answers
  }

  async function stop() {
    child.kill('SIGKILL')
    await closed
    rmSync(root, { recursive: true, force: true })
  }
  return { compare, stop }
}

export const disagreements = (answers) =>
  answers.filter(({ theirs, ours }) => JSON.stringify(theirs) !== JSON.stringify(ours))
