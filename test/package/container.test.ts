// Follows the Dockerfile's last stage without Docker: its files in a folder, its command in a network of its own.
import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { folderOf } from '../support/cli.ts'

const lastStage = readFileSync('Dockerfile', 'utf8')
  .split(/^FROM /m)
  .at(-1)
const steps = (name) => [...lastStage.matchAll(new RegExp(`^${name} (.*)`, 'gm'))].map(([, rest]) => rest)
const wordsOf = (name) => JSON.parse(/\[.*/.exec(steps(name)[0])[0])
const quoted = (words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ')
const { mock, app } = parse(readFileSync('examples/compose/compose.yaml', 'utf8')).services

/** The image's files, with the volume of the compose example. */
function imageFolder() {
  const root = folderOf()
  chmodSync(root, 0o755)
  for (const step of steps('COPY')) {
    const sources = step.replaceAll('/source/', '').split(' ').slice(1)
    const to = sources.pop()
    for (const from of sources)
      cpSync(from, join(root, to, to.endsWith('/') ? basename(from) : ''), { recursive: true })
  }
  const [, from, to] = /:-(.*)\}:(.*):ro$/.exec(mock.volumes[0])
  cpSync(join('examples/compose', from), join(root, to), { recursive: true })
  // This machine's own Node may lie where another user cannot read it.
  cpSync(process.execPath, join(root, 'bin/node'))
  return root
}

// Changing the user takes root.
const canConfine = spawnSync('unshare', ['-n', 'setpriv', '--reuid=1000', 'ip', 'link']).status === 0

test.skipIf(!canConfine)('the image serves the compose example as a plain user, and stops on SIGTERM', () => {
  const root = imageFolder()
  const inRoot = (word) => word.replace(/^\//, `${root}/`)
  const variables = steps('ENV')[0].split(' ')
  const env = Object.fromEntries(variables.map((pair) => pair.split('=').map(inRoot)))
  const [user, group] = steps('USER')[0].split(':')
  const asUser = `setpriv --reuid=${user} --regid=${group} --clear-groups`
  const healthy = `${asUser} ${quoted(wordsOf('HEALTHCHECK'))} 2>/dev/null`
  const script = `
    ip link set lo up
    ${healthy} || echo 'unhealthy before it starts'
    ${asUser} ${quoted([...wordsOf('ENTRYPOINT'), ...wordsOf('CMD')].map(inRoot))} >&2 &
    for _ in $(seq 100); do ${healthy} && echo healthy && break; sleep 0.2; done
    echo "user $(stat -c %u /proc/$!)"
    ${quoted(app.command)}
    kill -TERM $!; wait $!; echo "exit $?"`
  const { stdout, stderr } = spawnSync('unshare', ['-n', 'sh', '-c', script], {
    cwd: root,
    encoding: 'utf8',
    env: {
      ...env,
      PATH: `${root}/bin:${process.env.PATH}`,
      PACTHOST_ADMIN_TOKEN: 'dummy-admin-token-0123',
      // An address that a server bound only to 127.0.0.1 would not answer.
      USERS_URL: app.environment.USERS_URL.replace('mock', '127.0.0.2'),
    },
  })
  const lines = ['unhealthy before it starts', 'healthy', 'user 1000', expect.stringContaining('Sample User'), 'exit 0']
  expect(stdout.trim().split('\n'), stderr).toEqual(lines)
  expect(mock.ports[0]).toMatch(new RegExp(`:${steps('EXPOSE')[0]}$`))
})
