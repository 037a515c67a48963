// The operations in the OpenAPI description. A test holds them against the routes and their real responses.
import { RUN_LIMITS } from '../../../runs/limits.ts'
import { COUNT, object, ref, type Schema, TEXT } from './schemas.ts'

const content = (schema: Schema, type = 'application/json'): Schema => ({ content: { [type]: { schema } } })
const gives = (description: string, schema: Schema): Schema => ({ description, ...content(schema) })
const takes = (name: string): Schema => ({ requestBody: content(ref(name)) })
const inPath = (name: string, description: string): Schema => ({
  name,
  in: 'path',
  required: true,
  description,
  schema: TEXT,
})
const inQuery = (name: string, description: string, schema = TEXT): Schema => ({
  name,
  in: 'query',
  description,
  schema,
})

const PROBLEM = { description: 'A refusal or a failure', ...content(ref('Problem'), 'application/problem+json') }

const operation = (operationId: string, summary: string, responses: Schema, rest: Schema = {}): Schema => ({
  operationId,
  summary,
  ...rest,
  responses: { ...responses, default: PROBLEM },
})

const FILE = { content: { 'application/json': {}, 'application/octet-stream': {} } }
const RUN = gives('The run', ref('Run'))
const IN_RUN = [inPath('id', 'Up to 100 letters, digits, ".", "_" and "-", starting with a letter or a digit.')]
const BRANCH = inQuery('branch', "This branch's pacts over the main ones.")
const PAGING = [
  inQuery('cursor', 'The "next" of the page before.'),
  inQuery('limit', `The most on one page, which never holds more than ${RUN_LIMITS.pageSize}.`, {
    type: 'integer',
    minimum: 1,
    default: 100,
  }),
]
const NARROWING = [
  inQuery('provider', "Only this provider's messages."),
  inQuery('consumer', "Only this consumer's messages."),
  inQuery('state', 'Only messages in this state.'),
  BRANCH,
]

export const PATHS: Schema = {
  '/health': {
    get: operation(
      'getHealth',
      'Readiness',
      { 200: gives('Pacts are served', ref('Health')), 503: gives('Nothing is served yet', ref('Health')) },
      { security: [] },
    ),
  },
  '/openapi.json': {
    get: operation('getOpenApi', 'This description', { 200: gives('OpenAPI 3.1', { type: 'object' }) }),
  },
  '/pacts': {
    get: operation('listPacts', 'The files, with their warnings and errors', { 200: gives('The files', ref('Pacts')) }),
  },
  '/pacts/{key}': {
    parameters: [inPath('key', 'The key of the file in the store. It may hold slashes.')],
    get: operation('getPact', 'Download a file', { 200: { description: 'The file', ...FILE } }),
    put: operation(
      'putPact',
      'Validate and store a file',
      { 200: gives('Replaced, or unchanged', ref('StoredPact')), 201: gives('Created', ref('StoredPact')) },
      {
        parameters: [inQuery('as', '"body" stores a file that a contract refers to, without validating it.')],
        requestBody: { required: true, ...FILE },
      },
    ),
    delete: operation('deletePact', 'Remove a file', { 204: { description: 'It is gone' } }),
  },
  '/interactions': {
    get: operation(
      'listInteractions',
      'What is served',
      { 200: gives('The interactions', ref('Interactions')) },
      { parameters: [BRANCH] },
    ),
  },
  '/interactions/{id}': {
    parameters: [inPath('id', 'The id of an interaction.')],
    get: operation(
      'getInteraction',
      'One interaction, with its examples and its rules in words',
      { 200: gives('The interaction', ref('Interaction')) },
      { parameters: [BRANCH] },
    ),
  },
  '/reload': {
    post: operation('reload', 'Check the store now', {
      200: gives('Counts of files', object({ files: COUNT, broken: COUNT })),
    }),
  },
  '/runs': {
    get: operation('listRuns', 'The runs, by id', { 200: gives('A page', ref('Runs')) }, { parameters: PAGING }),
  },
  '/runs/{id}': {
    parameters: IN_RUN,
    get: operation('getRun', "A run's settings as they now stand", { 200: RUN }),
    put: operation(
      'putRun',
      'Create a run, or replace all its settings and restart its fault counters; the journal stays',
      { 200: RUN, 201: RUN },
      takes('RunSettings'),
    ),
    patch: operation('patchRun', 'Replace only the settings given', { 200: RUN }, takes('RunPatch')),
    delete: operation('deleteRun', 'Remove a run and its journal', {
      202: { description: 'The run is gone. Some of its journal is still stored: repeat the call, or let it expire' },
      204: { description: 'Both are gone' },
    }),
  },
  '/runs/{id}/states': {
    parameters: IN_RUN,
    post: operation('changeStates', 'Replace, remove or add active states', { 200: RUN }, takes('StateChange')),
  },
  '/runs/{id}/provider-states': {
    parameters: IN_RUN,
    post: operation(
      'changeProviderState',
      "The Pact verifier's state change",
      { 200: gives('The parameters that were given', { type: 'object' }) },
      takes('StateCall'),
    ),
  },
  '/runs/{id}/requests': {
    parameters: IN_RUN,
    get: operation(
      'listRequests',
      'The journal',
      { 200: gives('A page', ref('Journal')) },
      {
        parameters: [
          inQuery('result', 'hit, miss or error; several may be parted by commas.'),
          inQuery('interaction', 'The id of an interaction.'),
          inQuery('order', 'Which come first.', { enum: ['oldest', 'newest'], default: 'oldest' }),
          ...PAGING,
        ],
      },
    ),
  },
  '/runs/{id}/report': {
    parameters: IN_RUN,
    get: operation('getReport', 'Counts, and what was never used', { 200: gives('The report', ref('Report')) }),
  },
  '/messages': {
    get: operation(
      'listMessages',
      'The message contracts',
      { 200: gives('With their examples', ref('Messages')) },
      { parameters: NARROWING },
    ),
  },
  '/messages/{label}/trigger': {
    parameters: [inPath('label', 'The id, label or description of a message. A slash may be spelt "~".')],
    post: operation(
      'triggerMessage',
      'Produce a message, and post it to a target if one is named',
      { 200: gives('With generators applied', ref('Triggered')) },
      {
        ...takes('Trigger'),
        parameters: [...NARROWING, inQuery('run', 'As in the body.'), inQuery('target', 'As in the body.')],
      },
    ),
  },
}
