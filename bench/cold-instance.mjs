// One instance of a Lambda bundle: its first answer, then one answer after each of some pauses.
import { readFileSync } from 'node:fs'
import { setTimeout as pause } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { eventOf } from '../test/support/bundles/lambda-events.mjs'

const [bundle, url, pauses] = process.argv.slice(2)
const { handler } = await import(pathToFileURL(bundle).href)

async function ask() {
  const request = { method: 'GET', url, headers: [['host', 'localhost']], body: Buffer.alloc(0) }
  const { statusCode, body, isBase64Encoded } = await handler(eventOf('function-url', request))
  const text = Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8').toString()
  if (statusCode !== 200) throw new Error(`${url} gave ${statusCode}: ${text}`)
  return JSON.parse(text).id
}

const id = await ask()
// Node's own maxRSS starts from that of the parent.
const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1])
const { userCPUTime, systemCPUTime } = process.resourceUsage()
const first = { id, first: performance.now(), cpu: (userCPUTime + systemCPUTime) / 1000, memory: kilobytes / 1024 }
// The parent counts the storage calls so far.
process.send(first)
const warm = []
for (let round = 0; round < Number(pauses); round++) {
  await pause(Number(process.env.PACTHOST_REFRESH_SECONDS) * 1000 + 50)
  const start = performance.now()
  await ask()
  warm.push(performance.now() - start)
}
process.send(warm, () => process.exit())
