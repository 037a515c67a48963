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

async function invoke(invocationId, headers) {
  const invocation = model.getInvocationModel({
    invocationId,
    metadata,
    request: { inputData: [{ name }], triggerMetadata: { Headers: { json: JSON.stringify(headers) } } },
    log: core.log,
  })
  const { context, inputs } = await invocation.getArguments()
  await invocation.getResponse(context, await invocation.invokeFunction(context, inputs, handler))
}

const server = createServer((incoming, outgoing) => {
  const { method, url: path, headersDistinct, rawHeaders } = incoming
  if (trigger.route !== '{*route}' || !trigger.methods.includes(method)) return outgoing.writeHead(404).end()
  const id = randomUUID()
  const added = ['x-ms-invocation-id', id, 'x-forwarded-host', incoming.headers.host, 'x-forwarded-proto', 'http']
  const headers = [...rawHeaders, ...added]
  const onward = request({ host: '127.0.0.1', port, method, path, headers, agent: false }, (answer) => {
    outgoing.writeHead(answer.statusCode, answer.rawHeaders)
    answer.pipe(outgoing)
  })
  incoming.pipe(onward.on('error', () => outgoing.destroy()))
  const joined = Object.entries(headersDistinct).map(([header, values]) => [
    header,
    Buffer.from(values.join(','), 'latin1').toString(),
  ])
  invoke(id, Object.fromEntries(joined)).catch((error) => outgoing.writeHead(500).end(String(error)))
})
server.listen(() => console.log(`Azure listens on http://127.0.0.1:${server.address().port}`))
