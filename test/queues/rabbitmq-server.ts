// Debian's rabbitmq-server, with folders and loopback ports of its own.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

// The command on the PATH is a wrapper that changes to the system's user and folders.
const SERVER = '/usr/lib/rabbitmq/bin/rabbitmq-server'

export const hasRabbit = existsSync(SERVER)

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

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
  if (!hasRabbit) throw new Error('The package rabbitmq-server is not installed')
  const [port, epmdPort, distributionPort] = await freePorts(3)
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
  const epmd = start('epmd', ['-address', '127.0.0.1', '-port', epmdPort], { stdio: 'ignore' })
  const server = start(SERVER, [], { cwd: home, env })
  async function stop() {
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
  if (isUp) return { url: `amqp://tester:SESAME@127.0.0.1:${port}`, stop }
  await stop()
  throw new Error(`RabbitMQ did not start: ${output}`)
}
