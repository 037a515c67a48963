// Runs the commands of the workflow in docs/guides/previews.md against a bundle on its emulator.
import { execFile } from 'node:child_process'
import { chmodSync, readFileSync, symlinkSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { parse } from 'yaml'
import { deploy } from '../support/bundles.ts'
import { folderOf } from '../support/cli.ts'

const [, workflow = ''] = /```yaml\n(.*?)```/s.exec(readFileSync('docs/guides/previews.md', 'utf8')) ?? []
const { publish, forget } = parse(workflow).jobs
const secrets = { PACTHOST_ACCESS_KEY: 'key-0123456789abcdef', PACTHOST_ADMIN_TOKEN: 'token-0123456789abcdef' }

/** A consumer's repository whose tests have written a pact that answers `text`. */
function repositorySaying(text: string): string {
  const interaction = {
    description: 'a greeting',
    request: { method: 'GET', path: '/greeting' },
    response: { status: 200, headers: { 'Content-Type': 'text/plain' }, body: text },
  }
  const folder = folderOf({
    'pacts/a-b.json': JSON.stringify({ consumer: { name: 'a' }, provider: { name: 'b' }, interactions: [interaction] }),
    'deploy-preview.sh': '#!/bin/sh\nprintf %s "$API_BASE_URL"\n',
  })
  chmodSync(join(folder, 'deploy-preview.sh'), 0o755)
  symlinkSync(process.cwd(), join(folder, 'pacthost'))
  return folder
}

test.skipIf(process.platform === 'win32')("a preview gets its branch's pacts until the branch is closed", async () => {
  const mock = await deploy('workers', { instances: 1, watched: false, env: secrets })
  onTestFinished(mock.stop)
  const [MOCK_URL] = mock.urls
  async function step(name: string, cwd: string): Promise<string> {
    const { run, env } = [...publish.steps, ...forget.steps].find((step) => step.name === name)
    const given = Object.fromEntries(Object.entries(secrets).filter(([variable]) => variable in env))
    const PATH = dirname(process.execPath) + delimiter + process.env.PATH
    const options = { cwd, env: { PATH, MOCK_URL, BRANCH: 'feature/login#2', ...given } }
    return (await promisify(execFile)('bash', ['-e', '-c', run], options)).stdout
  }
  const greetingAt = async (base: string) => (await fetch(`${base}/greeting`)).text()
  const branch = repositorySaying('from the branch')

  await step('Upload the main pacts', repositorySaying('from main'))
  await step("Upload the branch's pacts", branch)
  const preview = await step('Deploy the preview', branch)
  expect(await greetingAt(preview)).toBe('from the branch')
  expect(await greetingAt(`${MOCK_URL}/__key/${secrets.PACTHOST_ACCESS_KEY}`)).toBe('from main')

  await step("Delete the branch's pacts", branch)
  expect(await greetingAt(preview)).toBe('from main')
})
