// Installs the peers and runs the comparison. pact-stub-server listens on every interface, so the run takes place in
// a network namespace that has only loopback.
import { spawnSync } from 'node:child_process'
import { cpus } from 'node:os'
import { installPrism } from '../scripts/prism.mjs'
import { installWireMock } from '../scripts/wiremock.mjs'

const words = process.argv.slice(2)
const withPeers = !words.includes('--no-peers')
const needed = ['wrk', 'taskset', ...(withPeers ? ['java', 'unshare', 'ip'] : [])]
const missing = needed.filter((tool) => spawnSync('sh', ['-c', 'command -v "$0"', tool]).status !== 0)
if (process.platform !== 'linux' || cpus().length < 2 || missing.length) {
  console.error(`The benchmark needs Linux, two cores, and ${needed.join(', ')}. Missing here: ${missing.join(', ')}`)
  process.exit(1)
}
if (withPeers) {
  installWireMock()
  installPrism()
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`)
function run(program, ...rest) {
  const { status } = spawnSync(program, rest, { stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

// These are not pinned to a core: a function has more than one thread, and the second pins its own processes.
run(process.execPath, 'bench/cold.mjs')
run(process.execPath, 'bench/cloud.mjs')

const confined = withPeers ? ['unshare', '-rn', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'] : []
for (const script of ['bench/compare.mjs', 'bench/openapi.mjs']) {
  run(...confined, 'taskset', '-c', '1', process.execPath, script, ...words)
}
