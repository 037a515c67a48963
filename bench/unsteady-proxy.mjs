// Stands between one instance and its store, on loopback, and misbehaves as its `mood` says.
import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'

/** Longer than a caller waits for a check, and shorter than a call to a bucket may take. */
const SLOW_MILLISECONDS = 1_500

export const MOODS = ['slow', 'refusing', 'read-only', 'cutting']

export async function startUnsteadyProxy(storeUrl) {
  const proxy = { mood: undefined }

  async function relay(incoming, outgoing) {
    const { mood } = proxy
    const { method, url, headers } = incoming
    const sent = Buffer.concat(await incoming.toArray())
    if (mood === 'refusing' || (mood === 'read-only' && method !== 'GET')) {
      return outgoing.writeHead(503).end('<Error><Code>ServiceUnavailable</Code></Error>')
    }
    const [reply] = await once(request(storeUrl, { method, path: url, headers }).end(sent), 'response')
    const body = Buffer.concat(await reply.toArray())
    // The pause comes after the store has answered, so the answer is old by the time it arrives.
    if (mood === 'slow') await sleep(SLOW_MILLISECONDS)
    outgoing.writeHead(reply.statusCode, reply.headers)
    if (mood === 'cutting') outgoing.write(body.subarray(0, body.length >> 1), () => outgoing.destroy())
    else outgoing.end(body)
  }

  const server = createServer((incoming, outgoing) => relay(incoming, outgoing).catch(() => outgoing.destroy()))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` })
}
