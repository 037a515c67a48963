// The shapes in the OpenAPI description. Those of requests are the very ones that validate them.
import inputs from '../inputs.schema.json' with { type: 'json' }

export type Schema = Readonly<Record<string, unknown>>
type Properties = Readonly<Record<string, Schema>>

export const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` })
export const listOf = (items: Schema): Schema => ({ type: 'array', items })
export const object = (required: Properties, optional: Properties = {}): Schema => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
})
export const TEXT: Schema = { type: 'string' }
export const COUNT: Schema = { type: 'integer', minimum: 0 }

const FLAG: Schema = { type: 'boolean' }
const orNull = (schema: Schema): Schema => ({ anyOf: [schema, { type: 'null' }] })
const mapOf = (values: Schema): Schema => ({ type: 'object', additionalProperties: values })
const noted = (description: string, schema: Schema): Schema => ({ ...schema, description })

const NEXT = noted('The cursor of the next page; null on the last.', orNull(TEXT))
const ABOUT = { description: TEXT, consumer: TEXT, provider: TEXT, states: listOf(TEXT), file: TEXT }
const IDENTITY = { id: TEXT, ...ABOUT }
const MESSAGE = { ...IDENTITY, label: TEXT, synchronous: FLAG }
const NOTES = listOf(object({ place: TEXT, message: TEXT }))

const MISMATCHES = listOf(object({ part: TEXT, path: TEXT, expected: {}, actual: {}, reason: TEXT }))

const INTERACTION = { ...IDENTITY, method: noted('"*" stands for any.', TEXT), path: TEXT, status: COUNT }
const EXAMPLE = {
  headers: noted('Pairs of a name and a value.', listOf({ ...listOf(TEXT), minItems: 2, maxItems: 2 })),
  body: orNull(object({ encoding: { enum: ['text', 'base64'] }, content: TEXT })),
  rules: listOf(ref('Sentence')),
}

const INPUTS = JSON.parse(JSON.stringify(inputs.definitions).replaceAll('#/definitions/', '#/components/schemas/'))
const SETTINGS: Properties = INPUTS.RunSettings.properties

export const SCHEMAS: Properties = {
  ...INPUTS,
  RunPatch: {
    ...INPUTS.RunSettings,
    description: 'The settings to replace; null removes one.',
    properties: Object.fromEntries(Object.entries(SETTINGS).map(([name, schema]) => [name, orNull(schema)])),
  },
  Run: { type: 'object', properties: SETTINGS, required: ['id', 'url', 'created', 'expires', 'states'] },
  Runs: object({ runs: listOf(ref('Run')), next: NEXT }),
  StateCall: object(
    { state: orNull(TEXT) },
    { action: { enum: ['setup', 'teardown'], default: 'setup' }, params: orNull({ type: 'object' }) },
  ),
  Problem: object(
    { title: TEXT, status: COUNT, detail: TEXT },
    {
      nearest: noted('The known names most like an unknown one.', listOf(TEXT)),
      limit: noted('The limit that was passed.', TEXT),
      errors: NOTES,
      warnings: NOTES,
      closest: listOf(ref('Closest')),
      candidates: listOf(object(MESSAGE)),
      delivered: noted('How many messages the target accepted before the failure.', COUNT),
    },
  ),
  Health: object({ status: { enum: ['ok', 'stale', 'unavailable'] } }, { detail: TEXT, cause: TEXT }),
  Pacts: object({
    pacts: listOf(
      object({
        key: TEXT,
        size: COUNT,
        branch: orNull(TEXT),
        consumer: orNull(TEXT),
        provider: orNull(TEXT),
        status: { enum: ['served', 'last-good', 'broken'] },
        interactions: COUNT,
        messages: COUNT,
        errors: NOTES,
        warnings: NOTES,
      }),
    ),
    branches: listOf(TEXT),
  }),
  StoredPact: object({ key: TEXT, change: TEXT, warnings: NOTES }),
  Identity: object(IDENTITY),
  Interactions: object({
    interactions: listOf(object(INTERACTION)),
    needsAccessKey: noted('Whether mock traffic must present the access key.', FLAG),
  }),
  Interaction: object({
    ...INTERACTION,
    stateParams: noted('The parameters of each of the states, in their order.', listOf({ type: 'object' })),
    request: object({
      method: noted('A method that matches.', TEXT),
      target: noted('The path and query, percent-encoded.', TEXT),
      ...EXAMPLE,
      literal: noted('Whether what no rule covers must equal the example.', FLAG),
    }),
    response: object({ ...EXAMPLE, generators: listOf(ref('Sentence')) }),
    priority: orNull({ type: 'number' }),
    delayMilliseconds: orNull(COUNT),
  }),
  Sentence: object({
    part: TEXT,
    path: TEXT,
    text: noted('What is said of that place, for people. The wording may change.', TEXT),
  }),
  Closest: object({ ...IDENTITY, mismatches: MISMATCHES }),
  JournalEntry: object(
    {
      id: noted('Unique, and sorts by time of arrival.', TEXT),
      time: noted('An ISO 8601 time.', TEXT),
      result: { enum: ['hit', 'miss', 'error'] },
      status: COUNT,
      request: object({
        method: TEXT,
        path: TEXT,
        query: mapOf(listOf(TEXT)),
        headers: mapOf(TEXT),
        body: orNull(object({ size: COUNT, truncated: FLAG, encoding: { enum: ['text', 'base64'] }, content: TEXT })),
      }),
      states: noted("The run's active states when the request came.", listOf(TEXT)),
      interaction: orNull(ref('Identity')),
      detail: noted('Why it missed or failed, or what a hit overlooked or passed over.', orNull(TEXT)),
      closest: listOf(ref('Closest')),
      fault: orNull(object({}, { status: COUNT, retryAfterSeconds: COUNT, delayMilliseconds: COUNT })),
      transition: orNull(object({ stored: FLAG }, { states: listOf(TEXT) })),
    },
    {
      passedOver: noted('Interactions in a chosen state that did not match while another did.', listOf(ref('Closest'))),
    },
  ),
  Journal: object({
    requests: listOf(ref('JournalEntry')),
    next: NEXT,
    total: noted('The entries that pass the filters, on all pages.', COUNT),
  }),
  Report: object({
    total: COUNT,
    hits: COUNT,
    misses: COUNT,
    errors: COUNT,
    faults: noted('The hits and misses that met a fault.', COUNT),
    lost: noted('The errors whose entry or transition could not be stored. Above 0, the counts are unsure.', COUNT),
    passedOver: noted(
      'Each interaction that a request passed over first, with the mismatches of the latest. Past 20, only ids and counts.',
      listOf(object({ id: TEXT, requests: COUNT }, { ...ABOUT, mismatches: MISMATCHES })),
    ),
    interactions: noted(
      'Those that were called. One that the run does not now serve has only its id and counts.',
      listOf(object({ id: TEXT, calls: COUNT, faults: COUNT }, ABOUT)),
    ),
    unused: listOf(ref('Identity')),
  }),
  MessageContent: object({
    body: {},
    encoding: { enum: ['json', 'text', 'base64'] },
    contentType: orNull(TEXT),
    metadata: { type: 'object' },
  }),
  Messages: object({
    messages: listOf(
      object({ ...MESSAGE, request: orNull(ref('MessageContent')), contents: listOf(ref('MessageContent')) }),
    ),
    targets: noted('The names of the configured targets.', listOf(TEXT)),
  }),
  Triggered: object({
    ...MESSAGE,
    contents: listOf(ref('MessageContent')),
    delivery: orNull(object({ target: TEXT, statuses: listOf(COUNT) })),
  }),
}
