// Runs the built command as a user would.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { onTestFinished } from 'vitest'

export const CLI = resolve('dist/cli.js')

/** A folder holding `files` ({ path: content }), removed when the test ends. */
export function folderOf(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pacthost-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
  return folder
}

function start(words, { env, cwd } = {}) {
  const child = spawn(process.execPath, [CLI, ...words], { cwd, env: { ...process.env, ...env } })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  return { child, output, closed: once(child, 'close') }
}

/** Runs a command to its end. */
export async function pacthost(words, options) {
  const { output, closed } = start(words, options)
  const [code] = await closed
  return { code, ...output }
}

/** Starts `pacthost serve`, on a free port unless `words` name one. The caller stops it. */
export async function startServer(words, options) {
  const { child, output, closed } = start(['serve', '--port', '0', ...words], options)
  const url = await new Promise((found, failed) => {
    child.stderr.on('data', () => {
      const match = /^Serving .* at (\S+)\n/m.exec(output.stderr)
      if (match) found(match[1])
    })
    closed.then(() => failed(new Error(`serve ended: ${output.stderr}`)))
  })
  const stop = async () => {
    child.kill('SIGKILL')
    await closed
  }
  return { url, output, child, stop }
}

/** As `startServer`, stopped when the test ends. */
export async function serve(words, options) {
  const server = await startServer(words, options)
  onTestFinished(server.stop)
  return server
}
