export const PETS = `
openapi: 3.0.3
info: {title: Pet Shop, version: '1'}
servers: [{url: 'https://shop.example/v1'}]
paths:
  /pets:
    post:
      operationId: addPet
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Pet'}
            examples:
              nameless: {value: {tag: x}}
      responses:
        '400':
          content:
            application/json:
              examples:
                nameless: {value: {error: no name}}
        '201':
          headers:
            Location: {schema: {type: string, example: /v1/pets/7}}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Pet'}
              example: {id: 7, name: Tom, tag: cat, secret: null}
  /pets/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema: {type: integer}
        examples: {rex: {value: 2}, gone: {value: 99}}
    get:
      operationId: getPet
      responses:
        '200':
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Pet'}
              examples:
                tom: {value: {id: 1, name: Tom}}
                rex: {value: {id: 2, name: Rex}}
            text/plain:
              example: a pet
        '404':
          content:
            application/json:
              examples:
                gone: {value: {error: gone}}
        5XX:
          description: Trouble
  /pets/mine:
    get:
      parameters: [{name: owner, in: query, required: true, schema: {type: string}}]
      responses:
        '200':
          content:
            application/json:
              example: [mine]
components:
  schemas:
    Pet:
      type: object
      required: [id, name]
      properties:
        id: {type: integer, readOnly: true, maximum: 1000}
        name: {type: string}
        tag: {type: string, nullable: true}
        secret: {type: string, nullable: true, pattern: '^[a-z]+$'}
        friend: {$ref: '#/components/schemas/Pet'}
`

export const answering = (example) => ({ responses: { 200: { content: { 'application/json': { example } } } } })

/** A document in JSON, with these `paths`. */
export const documentOf = (paths, more = {}) =>
  JSON.stringify({ openapi: '3.0.3', info: { title: 'Api', version: '1' }, paths, ...more })

/** A document whose one operation is in other files, some of them JSON. */
export const SPLIT = {
  'shop/api.yaml': "openapi: 3.1.0\ninfo: {title: Split}\npaths:\n  /thing: {$ref: 'paths/thing.yaml'}\n",
  'shop/paths/thing.yaml':
    "get:\n  responses:\n    200:\n      content:\n        application/json:\n          schema: {$ref: '../types/all%20types.json#/Thing'}\n",
  'shop/types/all types.json': JSON.stringify({
    Thing: { type: 'object', required: ['size'], properties: { size: { $ref: '#/Size' } } },
    Size: { const: 3 },
  }),
}

export const pactOf = (method, path, more = {}) =>
  JSON.stringify({
    consumer: { name: 'web' },
    provider: { name: 'shop' },
    interactions: [
      { description: 'of the pact', request: { method, path, ...more }, response: { status: 200, body: 'pact' } },
    ],
  })

/** The differences of a miss, each as `part path reason`. */
export function differences({ result, json }) {
  if (result !== 'miss') return result
  return json.closest[0].mismatches.map(({ part, path, reason }) => `${part} ${path} ${reason}`)
}
