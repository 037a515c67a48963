// Sends an operation a request that Ajv finds valid, and judges the answer with Ajv too.
import { request } from 'node:http'
import { sample } from 'openapi-sampler'
import { sampleOf } from '../../src/syntax/json-schema/sample/sample.ts'
import { faultOf, plainSchema } from './openapi-judge.ts'

const DELIMITERS = { ssv: ' ', pipes: '|', tsv: '\t', spaceDelimited: ' ', pipeDelimited: '|' }

const isJson = (type) => /[/+]json|^\*\/\*/.test(type)
const textOf = (value) => (typeof value === 'object' ? JSON.stringify(value) : String(value))

const examplesOf = (holder) =>
  [holder.example, holder['x-example'], ...Object.values(holder.examples ?? {}).map((one) => one?.value)].filter(
    (value) => value !== undefined,
  )

/** Values for a schema, fullest first. */
function* sampled(schema): Generator<unknown> {
  for (const skipNonRequired of [false, true]) {
    for (const source of [schema, plainSchema(schema, 'request')]) {
      try {
        yield sample(source, { skipReadOnly: true, skipNonRequired, quiet: true, enablePatterns: true }, source)
      } catch {
        // The sampler gives up on some schemas, and the next source may do.
      }
    }
  }
}

/** For what defeats the sampler, such as a pattern with alternatives. */
function* madeByPacthost(schema): Generator<unknown> {
  const json = JSON.parse(JSON.stringify(plainSchema(schema, 'request')))
  yield sampleOf({ json, file: { root: json, dialect: '2020-12', open: () => undefined } }, 'request').value
}

/** The first value that Ajv accepts: made from the schema if it can be, since an example may choose an error. */
function validValue(holder, schema, mayUsePacthost) {
  for (const values of [sampled(schema), examplesOf(holder), mayUsePacthost ? madeByPacthost(schema) : []]) {
    for (const value of values)
      if (value !== undefined && value !== '' && !faultOf(value, schema, 'request')) return value
  }
  return undefined
}

function fieldsOf(name, value, { style, explode = !style || style === 'form', collectionFormat, type } = {}) {
  if (value === null) return []
  if (typeof value !== 'object') return [[name, String(value)]]
  if (!Array.isArray(value)) {
    if (style === 'deepObject') return Object.entries(value).map(([key, one]) => [`${name}[${key}]`, textOf(one)])
    return [[name, JSON.stringify(value)]]
  }
  if (type ? collectionFormat === 'multi' : explode) return value.map((item) => [name, textOf(item)])
  return [[name, value.map(textOf).join(DELIMITERS[collectionFormat ?? style] ?? ',')]]
}

async function encodeBody(type, value, fields) {
  if (type.startsWith('multipart/')) {
    const form = new FormData()
    for (const [name, text] of fields) form.append(name, text)
    const encoded = new Response(form)
    return { type: encoded.headers.get('content-type'), body: Buffer.from(await encoded.arrayBuffer()) }
  }
  if (type.includes('urlencoded')) return { type, body: String(new URLSearchParams(fields)) }
  return { type: type.replace('*/*', 'application/json'), body: isJson(type) ? JSON.stringify(value) : textOf(value) }
}

function credentialsOf(document, operation) {
  const schemes = document.components?.securitySchemes ?? document.securityDefinitions ?? {}
  return Object.keys((operation.security ?? document.security)?.[0] ?? {}).map((name) => {
    const { type, scheme = type, ...key } = schemes[name] ?? {}
    if (type === 'apiKey') return { ...key, value: 'dummy' }
    return { in: 'header', name: 'Authorization', value: /basic/i.test(scheme) ? 'Basic YTpi' : 'Bearer dummy' }
  })
}

function basePathOf(document, operation) {
  const [server] = operation.servers ?? document.servers ?? []
  const url = server?.url.replace(/\{(.*?)\}/g, (_, name) => server.variables[name].default) ?? document.basePath ?? ''
  return new URL(url, 'http://localhost').pathname.replace(/\/$/, '')
}

/** With every optional parameter for which a value can be made. Undefined if a required one has none. */
export async function requestFor(document, operation, mayUsePacthost = false) {
  let path = operation.path.split('#')[0]
  const [query, form, cookies] = [[], [], []]
  const headers = {}
  const [consumed = 'application/json'] = operation.consumes ?? document.consumes ?? []
  let content = operation.requestBody?.content
  for (const parameter of [...operation.parameters, ...credentialsOf(document, operation)]) {
    const { name, schema = { ...parameter, required: [] } } = parameter
    if (parameter.in === 'body') content = { [consumed]: { schema } }
    if (parameter.in === 'body' || /^(?:accept|content-type)$/i.test(name)) continue
    const value = parameter.value ?? validValue(parameter, schema, mayUsePacthost)
    if (value === undefined && parameter.required) return undefined
    if (value === undefined) continue
    if (parameter.in === 'path') path = path.replace(`{${name}}`, [value].flat().map(encodeURIComponent).join(','))
    else if (parameter.in === 'header') headers[name] = [value].flat().join(',')
    else ({ query, formData: form, cookie: cookies })[parameter.in].push(...fieldsOf(name, value, parameter))
  }
  if (cookies.length > 0) headers.Cookie = cookies.map((pair) => pair.join('=')).join('; ')
  let sent = form.length > 0 && (await encodeBody(/form/.test(consumed) ? consumed : 'multipart/form-data', {}, form))
  const types = Object.keys(content ?? {})
  const type = types.find(isJson) ?? types[0]
  if (type) {
    const { schema = {}, encoding = {} } = content[type] ?? {}
    const value = validValue(content[type] ?? {}, schema, mayUsePacthost)
    if (value === undefined) return undefined
    const fields = Object.entries(value ?? {}).flatMap(([name, one]) => fieldsOf(name, one, encoding[name]))
    sent = await encodeBody(type, value, fields)
  }
  if (sent) Object.assign(headers, { 'Content-Type': sent.type, 'Content-Length': Buffer.byteLength(sent.body) })
  const search = query.length > 0 ? `?${new URLSearchParams(query)}` : ''
  const method = operation.method.toUpperCase()
  return { method, path: basePathOf(document, operation) + path + search, headers, body: sent?.body }
}

export function send(url: string, { method, path, headers, body }): Promise {
  return new Promise((resolve, reject) => {
    const read = async (reply) => {
      const text = Buffer.concat(await reply.toArray()).toString()
      return { status: reply.statusCode, headers: reply.headers, text }
    }
    request(url, { method, path, headers }, (reply) => resolve(read(reply)))
      .on('error', reject)
      .end(body)
  })
}

function parsed(text) {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** `example` where the body is one of the document's own examples, and breaks its schema. */
export function judge(
  document,
  operation,
  { status, headers, text },
  askedFor?: string,
): { verdict: string; why?: string } {
  const failed = (why) => ({ verdict: 'failed', why })
  if (headers['x-pact-result'] !== 'hit') return failed(`${status} ${headers['x-pact-result']}: ${text.slice(0, 600)}`)
  const { responses = {} } = operation
  const declared = responses[status] ?? responses[`${String(status)[0]}XX`] ?? responses.default
  const hasSuccess = Object.keys(responses).some((code) => code.startsWith('2'))
  const isRight = askedFor ? status === Number(askedFor) : !hasSuccess || status < 300
  if (!declared || !isRight) return failed(`the status is ${status}`)
  for (const [name, header] of Object.entries(declared.headers ?? {})) {
    const value = headers[name.toLowerCase()]
    const fits = (one) => !faultOf(one, header.schema ?? header, 'response')
    if (value === undefined ? header.required : ![value, parsed(value), String(value).split(',')].some(fits)) {
      return failed(`the header ${name} is ${value}`)
    }
  }
  const type = headers['content-type']?.split(';')[0] ?? ''
  const offers = Object.entries(declared.content ?? {})
  const media = document.swagger ? declared : offers.find(([offer]) => [type, '*/*'].includes(offer.split(';')[0]))?.[1]
  if (status === 204 || operation.method === 'head') return { verdict: 'valid' }
  if (offers.length > 0 && media === undefined) return failed(`the type is ${type}`)
  if (!media?.schema) return { verdict: 'valid' }
  if (!isJson(type) && media.schema.type !== 'string')
    return text ? { verdict: 'not JSON' } : failed('the body is empty')
  const value = isJson(type) ? parsed(text) : text
  const why = value === undefined ? 'the body is not JSON' : faultOf(value, media.schema, 'response')
  if (!why) return { verdict: 'valid' }
  const own = [...(document.swagger ? Object.values(media.examples ?? {}) : examplesOf(media)), media.schema.example]
  const same = (one) =>
    one === text || [one, parsed(one)].some((it) => it !== undefined && JSON.stringify(it) === JSON.stringify(value))
  return { verdict: own.some(same) ? 'example' : 'failed', why }
}
