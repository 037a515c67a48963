// Each example is copied out of the repository, and is given only the packages that it declares and pacthost.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { browserTest, executablePath } from '../console/browser.ts'
import { folderOf } from '../support/cli.ts'

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

function testCopyOf(example) {
  const cwd = folderOf()
  cpSync(join('examples', example), cwd, { recursive: true })
  for (const path of ['package.json', 'dist/lib']) {
    cpSync(path, join(cwd, 'node_modules/pacthost', path), { recursive: true })
  }
  const { scripts, devDependencies } = manifestIn(cwd)
  for (const [name, version] of Object.entries(devDependencies)) {
    const path = join('node_modules', name)
    expect(manifestIn(path).version).toBe(version)
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    symlinkSync(realpathSync(path), join(cwd, path))
  }
  const [command, ...words] = scripts.test.split(' ')
  const env = { PATH: process.env.PATH, HOME: cwd, NO_COLOR: '1', CHROMIUM: executablePath }
  const program = realpathSync(join('node_modules/.bin', command))
  const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...words], { cwd, env, encoding: 'utf8' })
  expect(status, stdout + stderr).toBe(0)
  return stdout
}

test('the vitest example passes', () => {
  expect(testCopyOf('greeter')).toContain('4 passed')
})

browserTest('the Playwright example passes', () => {
  expect(testCopyOf('browser')).toContain('3 passed')
})
