import { Remark } from './common.ts'
import { gives, inPath, inQuery, operation, type Paths } from './operation.ts'
import { COUNT, FLAG, listOf, namedObject, noted, object, oneOf, orNull, TEXT, type TypeOf } from './schema.ts'

const PactFile = object(
  {
    key: TEXT,
    size: COUNT,
    branch: orNull(TEXT),
    consumer: orNull(TEXT),
    provider: orNull(TEXT),
    status: oneOf('served', 'last-good', 'broken'),
    interactions: COUNT,
    messages: COUNT,
    errors: listOf(Remark),
    warnings: listOf(Remark),
  },
  { isDocument: noted('True for an OpenAPI document.', FLAG) },
)
export type PactFile = TypeOf<typeof PactFile>

const Pacts = namedObject('Pacts', {
  pacts: listOf(PactFile),
  branches: listOf(TEXT),
  readOnly: noted('Whether the caller gave the read token.', FLAG),
})
export type Pacts = TypeOf<typeof Pacts>

export const StoredPact = namedObject('StoredPact', { key: TEXT, change: TEXT, warnings: listOf(Remark) })
export type StoredPact = TypeOf<typeof StoredPact>

export const KEY = inPath('key', 'The key of the file in the store. It may hold slashes.')
export const FILE = { content: { 'application/json': {}, 'application/octet-stream': {} } }

export const PACT_PATHS: Paths = {
  '/pacts': {
    get: operation('listPacts', 'The files, with their warnings and errors', { 200: gives('The files', Pacts) }),
  },
  '/pacts/{key}': {
    parameters: [KEY],
    get: operation(
      'getPact',
      'Download a file',
      { 200: { description: 'The file', ...FILE } },
      { parameters: [inQuery('version', 'The id of an earlier version.')] },
    ),
    put: operation(
      'putPact',
      'Validate and store a file',
      { 200: gives('Replaced, or unchanged', StoredPact), 201: gives('Created', StoredPact) },
      {
        parameters: [inQuery('as', '"body" stores a file that a contract refers to, without validating it.')],
        requestBody: { required: true, ...FILE },
      },
    ),
    delete: operation('deletePact', 'Remove a file', { 204: { description: 'It is gone' } }),
  },
  '/reload': {
    post: operation('reload', 'Check the store now', {
      200: gives('Counts of files', object({ files: COUNT, broken: COUNT })),
    }),
  },
}
