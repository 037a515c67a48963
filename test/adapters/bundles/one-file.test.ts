import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { bundleOf } from '../../support/bundles.ts'
import { interaction, pact } from '../../support/pacts.ts'

const CALLS = {
  lambda: `async (rawPath) => (await handler({ rawPath, requestContext: { http: { method: 'GET' } } })).statusCode`,
  azure: `async (path) => (await handler(new Request('https://mock.example' + path))).status`,
}

test.each(Object.keys(CALLS))('the %s bundle works alone, and compiles the admin routes on first use', (cloud) => {
  const cwd = mkdtempSync(join(tmpdir(), 'pacthost-alone-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  copyFileSync(bundleOf(cloud), join(cwd, 'index.mjs'))
  mkdirSync(join(cwd, 'pacts'))
  writeFileSync(join(cwd, 'pacts/a.json'), pact([interaction('GET /a')]))
  const script = `
    import { syncBuiltinESMExports } from 'node:module'
    import vm from 'node:vm'
    const { compileFunction } = vm
    let compiled = ''
    vm.compileFunction = (code, ...rest) => ((compiled += code), compileFunction(code, ...rest))
    syncBuiltinESMExports()
    const { handler } = await import('./index.mjs')
    const call = ${CALLS[cloud]}
    const steps = []
    for (const path of ['/a', '/__admin/health']) steps.push([await call(path), compiled.includes('The store is slow')])
    console.log('steps', JSON.stringify(steps))`
  const env = { PACTHOST_STORE: 'pacts', PACTHOST_LOGLEVEL: 'none' }
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd, env, stdio: 'pipe' })
  expect(String(output)).toContain('steps [[200,false],[200,true]]')
})

test.each(Object.keys(CALLS))('the %s bundle is Latin-1, which V8 holds at one byte a character', (cloud) => {
  expect(/[\u0100-\uffff]/.exec(readFileSync(bundleOf(cloud), 'utf8'))?.[0]).toBeUndefined()
})
