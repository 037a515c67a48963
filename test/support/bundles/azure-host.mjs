// Stands in for the Azure Functions host and its Node worker, so that the real library registers the function,
// builds each request and sends each response.
import { randomUUID } from 'node:crypto'
import { createServer, request, Server } from 'node:http'
import Module from 'node:module'
import { pathToFileURL } from 'node:url'

let model
let registered
const core = {
  setProgrammingModel: (given) => {
    model = given
  },
  getProgrammingModel: () => model,
  registerFunction: (metadata, handler) => {
    registered = { metadata, handler }
  },
  log: (_level, _category, message) => console.log(message),
}
const load = Module._load
Module._load = (name, ...rest) => (name === '@azure/functions-core' ? core : load(name, ...rest))
await import(pathToFileURL(process.argv[2]).href)

// The library's own server would listen on every interface.
const { listen } = Server.prototype
Server.prototype.listen = function (done) {
  return listen.call(this, 0, '127.0.0.1', done)
}
const { port } = new URL((await model.getCapabilities({})).HttpUri)
const { metadata, handler } = registered
const [name, trigger] = Object.entries(metadata.bindings).find(([, { type }]) => type === 'httpTrigger')

async function invoke(invocationId, triggerMetadata) {
  const invocation = model.getInvocationModel({
    invocationId,
    metadata,
    request: { inputData: [{ name }], triggerMetadata },
    log: core.log,
  })
  const { context, inputs } = await invocation.getArguments()
  await invocation.getResponse(context, await invocation.invokeFunction(context, inputs, handler))
}

/** The top-level fields of a JSON object, but for arrays and nulls. The content type plays no part. */
function fieldsOf(body) {
  try {
    const fields = body.trim().startsWith('{') ? Object.entries(JSON.parse(body)) : []
    return fields.filter(([, value]) => value !== null && !Array.isArray(value))
  } catch {
    return []
  }
}

/** The host's binding data: one table, whose names ignore case and keep their first spelling. */
function triggerMetadataOf({ url, headers, headersDistinct }, body) {
  const table = new Map()
  const set = (key, value) => {
    const typed = typeof value === 'object' ? { json: JSON.stringify(value) } : { string: String(value) }
    table.set(key.toLowerCase(), [table.get(key.toLowerCase())?.[0] ?? key, typed])
  }
  const [, path, search] = /^\/?([^?]*)(.*)$/s.exec(url)
  const query = [...new URLSearchParams(search)]
  if (headers['content-length']) for (const [key, value] of fieldsOf(body.toString())) set(key, value)
  for (const [key, value] of query) if (key.toLowerCase() !== 'code') set(key, value)
  set('route', path)
  const joined = Object.entries(headersDistinct).map(([header, values]) => [
    header,
    Buffer.from(values.join(','), 'latin1').toString(),
  ])
  if (!table.has('query')) set('Query', Object.fromEntries(query))
  if (!table.has('headers')) set('Headers', Object.fromEntries(joined))
  return Object.fromEntries(table.values())
}

/** The host's proxy names its own target, and replaces what the caller said of earlier proxies. */
const proxiedHeaders = ({ headers, headersDistinct }, id) => ({
  ...headersDistinct,
  host: `127.0.0.1:${port}`,
  'x-forwarded-for': '127.0.0.1',
  'x-forwarded-host': headers.host,
  'x-forwarded-proto': 'http',
  'x-ms-invocation-id': id,
})

const server = createServer(async (incoming, outgoing) => {
  const { method, url: path } = incoming
  if (trigger.route !== '{*route}' || !trigger.methods.includes(method)) return outgoing.writeHead(404).end()
  const body = await incoming.toArray().then(Buffer.concat, () => undefined)
  if (!body) return
  const id = randomUUID()
  const headers = proxiedHeaders(incoming, id)
  const onward = request({ host: '127.0.0.1', port, method, path, headers, agent: false }, (answer) => {
    outgoing.writeHead(answer.statusCode, answer.rawHeaders)
    answer.pipe(outgoing)
  })
  onward.on('error', () => outgoing.destroy()).end(body)
  invoke(id, triggerMetadataOf(incoming, body)).catch((error) => outgoing.writeHead(500).end(String(error)))
})
server.listen(() => console.log(`Azure listens on http://127.0.0.1:${server.address().port}`))
