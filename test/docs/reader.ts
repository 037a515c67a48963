// Follows a page of the manual as its reader would, in a project that has pacthost installed.
import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join, resolve } from 'node:path'
import { expect } from 'vitest'
import { CLI, folderOf, serve } from '../support/cli.ts'
import { blocksOf } from './markdown.ts'

const SERVE = /^(?:npm start(?: --)?|(?:npx )?pacthost serve)(?: (.*))?$/
const DEPLOY = /pacthost deploy \w+/
const SHOWN_ADDRESS = /\b8080\b/g
// `npx` would ask a registry for a command that it does not find.
const COMMANDS = `set -e; npx() { "$@"; }; pacthost() { node "${CLI}" "$@"; }`

/** Runs a page's samples in order, and gives the number of commands and scripts that ran. */
export async function follow(page, { shippedPacts }) {
  const reader = { cwd: newProject(), env: {}, mock: undefined }
  if (shippedPacts) {
    cpSync('pacts', join(reader.cwd, 'pacts'), { recursive: true })
    await startMock(reader, [])
  }
  let ran = 0
  for (const { language, text, skip, file } of blocksOf(page)) {
    if (skip) continue
    if (file) save(reader, file, text)
    for (const step of file ? [] : stepsOf(reader, language, text)) {
      await take(reader, step)
      ran++
    }
  }
  return ran
}

function newProject() {
  const cwd = folderOf()
  mkdirSync(join(cwd, 'node_modules'))
  symlinkSync(resolve('.'), join(cwd, 'node_modules/pacthost'))
  return cwd
}

function save({ cwd }, file, text) {
  mkdirSync(dirname(join(cwd, file)), { recursive: true })
  writeFileSync(join(cwd, file), text)
}

/** In a shell sample, the comment lines below a command are its output, with `…` for what is left out. */
function stepsOf(reader, language, text) {
  if (language === 'js') {
    save(reader, 'sample.mjs', withOwnPort(reader, text))
    return [{ command: 'node sample.mjs', shown: [] }]
  }
  if (language !== 'sh') return []
  const steps = []
  for (const line of text.match(/(?:'[^']*'|\\\n|.)+/g)) {
    if (line.startsWith('# ')) steps.at(-1).shown.push(line.slice(2))
    else steps.push({ command: line, shown: [] })
  }
  return steps
}

async function take(reader, { command, shown }) {
  const serving = SERVE.exec(command)
  if (serving) return startMock(reader, serving[1]?.split(' ') ?? [])
  if (DEPLOY.test(command)) return deployLocally(reader, command)
  if (command.startsWith('URL=')) return Object.assign(reader.env, { URL: reader.mock.url, MOCK_URL: reader.mock.url })

  const output = await shell(reader, withOwnPort(reader, command))
  for (const line of shown) expect(output, command).toMatch(patternOf(line))
  // curl succeeds whatever the status, so a refusal must be one that the page shows.
  if (!shown.length) expect(output, command).not.toMatch(/^\{"title":/)
}

/** A dry run checks the command line. A local mock with the same secrets and no pacts then stands for the cloud. */
async function deployLocally(reader, command) {
  await shell(reader, command.replace(DEPLOY, '$& --dry-run'))
  await startMock(reader, ['--store', folderOf()])
}

async function startMock(reader, words) {
  await reader.mock?.stop()
  reader.mock = await serve(words, { cwd: reader.cwd, env: reader.env })
}

const withOwnPort = (reader, text) => text.replace(SHOWN_ADDRESS, () => new URL(reader.mock.url).port)

function patternOf(line) {
  const pieces = line.split('…').map((piece) => piece.trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  return new RegExp(pieces.join('.*'), 's')
}

/** Runs a command, and keeps a variable that it exports for the commands that follow. */
async function shell(reader, command) {
  const exported = /^export (\w+)=/.exec(command)?.[1]
  const script = `${COMMANDS}\n${command}\n${exported ? `printf %s "$${exported}"` : ''}`
  const env = { ...process.env, ...reader.env, PATH: resolve('node_modules/.bin') + delimiter + process.env.PATH }
  const output = await new Promise((done, failed) => {
    execFile('bash', ['-c', script], { cwd: reader.cwd, env }, (error, stdout) =>
      error ? failed(new Error(`${error.message}${stdout}`)) : done(stdout),
    )
  })
  if (exported) reader.env[exported] = output
  return output
}
