import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join, relative, resolve } from 'node:path'
import { onTestFinished } from 'vitest'

export const PACT = resolve('node_modules/.bin/pact')

/** Runs a program to its end; `text` is all that it printed. */
export async function run(program, words) {
  const child = spawn(program, words, { env: { ...process.env, NO_COLOR: '1' }, timeout: 90_000 })
  let text = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (piece) => {
      text += piece
    })
  }
  const [code] = await once(child, 'close')
  return { code, text }
}

/** A loopback server. `answer` gives `{ status, headers, json or body }`, or undefined to stay silent. */
export async function serverOf(answer) {
  const calls = []
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString()
    const call = { line: `${request.method} ${request.url}`, headers: request.headers, body }
    calls.push(call)
    const reply = await answer(call, url)
    if (!reply) return
    const type = reply.json === undefined ? {} : { 'Content-Type': 'application/json' }
    response.writeHead(reply.status ?? 200, { ...type, ...reply.headers }).end(reply.body ?? JSON.stringify(reply.json))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${server.address().port}`
  onTestFinished(() => server.close().closeAllConnections())
  return { url, calls }
}

/** `{ path: text }` of every file below a folder, apart from its history. */
export const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.parentPath.includes('pacthost-data'))
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(folder, path), readFileSync(path, 'utf8')]),
  )

/** The body of a request that publishes the texts of `pacts`. */
export function publication(pacts, { version = '1', onConflict, ...rest } = {}) {
  const contracts = [pacts].flat().map((text) => ({
    consumerName: JSON.parse(text).consumer.name,
    providerName: JSON.parse(text).provider.name,
    specification: 'pact',
    contentType: 'application/json',
    content: Buffer.from(text).toString('base64'),
    onConflict,
  }))
  return { pacticipantName: contracts[0].consumerName, pacticipantVersionNumber: version, contracts, ...rest }
}
