// An OpenAPI document of any size. Each resource can be read, listed and created.
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const json = (schema, more) => ({ 'application/json': { schema, ...more } })
const described = (schema, what) => ({ ...schema, description: `The ${what}, as the service last recorded it.` })

const SHARED = {
  Money: {
    type: 'object',
    required: ['amount', 'currency'],
    properties: { amount: { type: 'integer', minimum: 0 }, currency: { type: 'string', enum: ['EUR', 'USD'] } },
  },
  Problem: { type: 'object', properties: { title: { type: 'string' }, status: { type: 'integer' } } },
}

const newItem = (at) => ({
  name: `Item ${at}`,
  code: 'AB-1234',
  tags: ['a', 'b'],
  price: { amount: 5, currency: 'EUR' },
})
const exampleOf = (at) => ({ id: at, ...newItem(at), status: 'open', createdAt: '2025-01-15T09:30:00Z' })

function schemaOf(at) {
  const properties = {
    id: { type: 'integer', format: 'int64', readOnly: true },
    name: { type: 'string', minLength: 1, maxLength: 80 },
    code: { type: 'string', pattern: '^[A-Z]{2}-\\d{4}$' },
    status: { type: 'string', enum: ['open', 'paid', 'closed'] },
    createdAt: { type: 'string', format: 'date-time' },
    note: { type: 'string', nullable: true },
    tags: { type: 'array', maxItems: 10, items: { type: 'string' } },
  }
  const entries = Object.entries(properties).map(([name, one]) => [name, described(one, `${name} of item ${at}`)])
  return { type: 'object', required: ['name'], properties: { ...Object.fromEntries(entries), price: ref('Money') } }
}

function pathsOf(at) {
  const item = ref(`Item${at}`)
  const operation = (verb, status, content, more) => ({
    operationId: `${verb}Item${at}`,
    summary: `Lets a caller ${verb} items of kind ${at}`,
    ...more,
    responses: {
      [status]: { description: 'It worked.', content },
      404: { description: 'There is no such item.', content: json(ref('Problem')) },
    },
  })
  const id = { name: 'id', in: 'path', required: true, schema: { type: 'integer' } }
  const limit = { name: 'limit', in: 'query', schema: { type: 'integer', minimum: 1, maximum: 100 } }
  const requestBody = { required: true, content: json(item) }
  return {
    [`/items${at}/{id}`]: { get: operation('read', 200, json(item, { example: exampleOf(at) }), { parameters: [id] }) },
    [`/items${at}`]: {
      get: operation('list', 200, json({ type: 'array', items: item }), { parameters: [limit] }),
      post: operation('create', 201, json(item, { example: exampleOf(at) }), { requestBody }),
    },
  }
}

const upTo = (count) => Array.from({ length: count }, (_, at) => at)

/** It names no server, since Prism ignores a server's path. */
export const documentOf = (resources) => ({
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  paths: Object.assign({}, ...upTo(resources).map(pathsOf)),
  components: {
    schemas: { ...SHARED, ...Object.fromEntries(upTo(resources).map((at) => [`Item${at}`, schemaOf(at)])) },
  },
})

/** A valid request for each operation, with its answer where the document gives one. */
export const casesOf = (resources) =>
  upTo(resources).flatMap((at) => [
    { request: { method: 'GET', path: `/items${at}/7` }, status: 200, answer: exampleOf(at) },
    { request: { method: 'GET', path: `/items${at}?limit=5` }, status: 200 },
    {
      request: {
        method: 'POST',
        path: `/items${at}`,
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(newItem(at)),
      },
      status: 201,
      answer: exampleOf(at),
    },
  ])
