// Debian's rabbitmq-server, with folders of its own. It tries a port on every interface as it starts, so it runs in a
// network namespace that has only loopback, and is reached through a socket file.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { relay } from '../support/relay.mjs'

// The command on the PATH is a wrapper that changes to the system's user and folders.
const SERVER = '/usr/lib/rabbitmq/bin/rabbitmq-server'

export const hasRabbit = existsSync(SERVER) && spawnSync('unshare', ['-rn', 'true']).status === 0

function start(program, args, options) {
  const child = spawn(program, args, options)
  const exited = once(child, 'exit')
  const kill = () => child.kill('SIGKILL')
  process.on('exit', kill)
  async function stop() {
    process.off('exit', kill)
    kill()
    await exited
  }
  return { child, exited, stop }
}

/** Gives `url`, which holds a user and the password SESAME, and `stop`. */
export async function startRabbit() {
  if (!hasRabbit) throw new Error('The test needs the package rabbitmq-server, and unshare')
  const [port, epmdPort, distributionPort] = [5672, 4369, 25672]
  const home = mkdtempSync(join(tmpdir(), 'pacthost-rabbit-'))
  const config = [`listeners.tcp.1 = 127.0.0.1:${port}`, 'default_user = tester', 'default_pass = SESAME']
  writeFileSync(join(home, 'rabbitmq.conf'), `${config.join('\n')}\n`)
  writeFileSync(join(home, 'plugins'), '[].\n')
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    ERL_EPMD_PORT: epmdPort,
    // Erlang would leave a port mapper of its own behind, and listen on every interface.
    ERL_AFLAGS: '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +S 1 +sbwt none',
    // Makes the script become the server, so that the process to end is the one that was started.
    RUNNING_UNDER_SYSTEMD: 'true',
    RABBITMQ_NODENAME: 'pacthost@localhost',
    RABBITMQ_DIST_PORT: distributionPort,
    RABBITMQ_CONF_ENV_FILE: join(home, 'none'),
    RABBITMQ_CONFIG_FILE: join(home, 'rabbitmq.conf'),
    RABBITMQ_ADVANCED_CONFIG_FILE: join(home, 'advanced.config'),
    RABBITMQ_ENABLED_PLUGINS_FILE: join(home, 'plugins'),
    RABBITMQ_MNESIA_BASE: join(home, 'data'),
    RABBITMQ_LOG_BASE: home,
    RABBITMQ_LOGS: '-',
  }
  const epmd = start('unshare', ['-rn', 'sh', '-c', `ip link set lo up && echo && exec epmd -port ${epmdPort}`])
  await once(epmd.child.stdout, 'data')
  const inside = ['--target', epmd.child.pid, '--user', '--net', '--preserve-credentials']
  const server = start('nsenter', [...inside, SERVER], { cwd: home, env })
  const path = join(home, 'amqp.sock')
  const innerRelay = start('nsenter', [...inside, process.execPath, 'test/support/relay.mjs', path, port])
  await once(innerRelay.child.stdout, 'data')
  const outerRelay = await relay({ host: '127.0.0.1', port: 0 }, { path })
  async function stop() {
    outerRelay.close()
    await innerRelay.stop()
    await server.stop()
    await epmd.stop()
    rmSync(home, { recursive: true, force: true })
  }
  let output = ''
  const isUp = await new Promise((resolve) => {
    const read = (chunk) => {
      output += chunk
      if (output.includes(`started TCP listener on 127.0.0.1:${port}`)) resolve(true)
    }
    server.child.stdout.on('data', read)
    server.child.stderr.on('data', read)
    server.exited.then(() => resolve(false))
    setTimeout(resolve, 100_000, false).unref()
  })
  if (isUp) return { url: `amqp://tester:SESAME@127.0.0.1:${outerRelay.address().port}`, stop }
  await stop()
  throw new Error(`RabbitMQ did not start: ${output}`)
}
