import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

/** A `${pactbroker.…}` value, as a template spells it. */
export const slot = (name) => `\${pactbroker.${name}}`

/** A server on loopback that notes each request. It ends with the test. */
export async function receiver(answer = (response) => response.end()) {
  const received = []
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request
    received.push({ method, url, headers, body: await text(request) })
    answer(response, received.at(-1), received.length)
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}`, received }
}

export const EVENT = {
  name: 'contract_published',
  consumer: { name: 'web', version: '1', branch: 'feat/x', tags: ['a', 'b'] },
  provider: { name: 'api' },
  pactUrl: 'http://localhost/__broker/pact',
}

export const hook = (request, rest = {}) => ({ name: 'ci', events: ['contract_published'], request, ...rest })
