import { execFileSync, spawnSync } from 'node:child_process'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { folderOf } from '../support/cli.ts'

const NAMES = [
  'State',
  'StateChange',
  'RunSettings',
  'Mismatch',
  'JournalEntry',
  'Report',
  'TriggerOptions',
  'TriggeredMessage',
]

test('the types that are written for the package are those that the client is checked against', () => {
  const program = `
    import type * as source from ${JSON.stringify(resolve('src/client/types.ts'))}
    import type * as written from './written.js'
    type Spelt<T> = unknown extends T ? 'unknown' : T extends readonly (infer Item)[] ? [Spelt<Item>] : T extends object ? { [K in keyof T]: Spelt<T[K]> } : T
    type Same<A, B> = (<T>() => T extends Spelt<A> ? 1 : 2) extends <T>() => T extends Spelt<B> ? 1 : 2 ? true : false
    const differs: Same<source.Report, written.JournalEntry> = false
    ${NAMES.map((name) => `const ${name}: Same<source.${name}, written.${name}> = true`).join('\n')}`
  const compilerOptions = {
    noEmit: true,
    strict: true,
    module: 'preserve',
    allowImportingTsExtensions: true,
    types: [],
  }
  const folder = folderOf({ 'program.ts': program, 'tsconfig.json': JSON.stringify({ compilerOptions }) })
  execFileSync(process.execPath, ['scripts/client-types.mjs', join(folder, 'written.d.ts')])
  const { status, stdout } = spawnSync(resolve('node_modules/.bin/tsc'), ['-p', folder], { encoding: 'utf8' })
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
})
