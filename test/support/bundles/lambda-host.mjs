// Stands in for the service in front of Lambda: a Function URL, or the one that LAMBDA_SERVICE names.
import { createServer } from 'node:http'
import { pathToFileURL } from 'node:url'
import { eventOf, replyOf } from './lambda-events.mjs'

const { handler } = await import(pathToFileURL(process.argv[2]).href)
const service = process.env.LAMBDA_SERVICE ?? 'function-url'

const server = createServer(async (incoming, outgoing) => {
  const sent = Object.entries(incoming.headersDistinct).flatMap(([name, values]) =>
    values.map((value) => [name, Buffer.from(value, 'latin1').toString()]),
  )
  const body = await incoming.toArray().then(Buffer.concat, () => undefined)
  if (!body) return
  const request = {
    method: incoming.method,
    url: incoming.url,
    headers: [...sent, ['x-forwarded-proto', 'http']],
    body,
  }
  const reply = replyOf(service, await handler(eventOf(service, request)))
  outgoing.statusCode = reply.status
  for (const [name, value] of reply.headers) outgoing.appendHeader(name, Buffer.from(value).toString('latin1'))
  outgoing.end(reply.body)
})
server.listen(0, '127.0.0.1', () => console.log(`Lambda listens on http://127.0.0.1:${server.address().port}`))
