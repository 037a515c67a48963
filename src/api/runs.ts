import { gives, inPath, NEXT, operation, PAGING, type Paths, takes } from './operation.ts'
import type { Schema, TypeOf } from './schema.ts'
import {
  ANY_OBJECT,
  COUNT,
  closedObject,
  either,
  FLAG,
  integer,
  listOf,
  matching,
  NAME,
  named,
  namedObject,
  noted,
  oneOf,
  orNull,
  TEXT,
} from './schema.ts'

const shortListOf = <Item>(items: Schema<Item>): Schema<readonly Item[]> => ({ ...listOf(items), maxItems: 200 })

const State = named('State', either(TEXT, closedObject({ name: TEXT }, { params: ANY_OBJECT })), {
  description: 'A provider state: its name, or its name with values for ProviderState generators.',
})
export type State = TypeOf<typeof State>

const CHANGE = {
  states: noted('Replaces the active states.', shortListOf(State)),
  remove: noted('Then these are taken out.', shortListOf(TEXT)),
  add: noted('Then these are added.', shortListOf(State)),
}

export const StateChange = named('StateChange', closedObject({}, CHANGE), {
  description: 'A change of the active states.',
  minProperties: 1,
})
export type StateChange = TypeOf<typeof StateChange>

const Transition = named(
  'Transition',
  closedObject({ after: noted('The id or description of the interaction.', NAME) }, CHANGE),
  { description: 'A change of the active states once an interaction is served.' },
)

const Delay = named('Delay', either(COUNT, closedObject({ min: COUNT, max: COUNT })), {
  description: 'Milliseconds: a number, or a range to draw from.',
})

const FAULT = {
  interaction: noted('The id or description of an interaction.', NAME),
  path: noted('A whole path without a query, or its beginning followed by *.', matching('^/[^*?]*\\*?$')),
  method: matching('^[A-Za-z-]+$'),
  status: noted('Answers in place of the interaction.', integer(400, 599)),
  retryAfterSeconds: noted('Sent as Retry-After with the status.', integer(0, 86_400)),
  delayMilliseconds: Delay,
  times: noted('Only the first calls, this many; otherwise all.', integer(1, 1000)),
}
const Fault = named('Fault', closedObject({}, FAULT), {
  description: 'Needs an interaction or a path, and a status or a delay.',
})
export type Fault = TypeOf<typeof Fault>

const readOnly = (description: string): Schema<string> => ({ ...TEXT, readOnly: true, description })

export const READ_ONLY_FIELDS = {
  id: readOnly('The id of the run.'),
  url: readOnly('The base URL for the application, without the access key.'),
  created: readOnly('An ISO 8601 time.'),
  expires: readOnly('An ISO 8601 time.'),
}

export const SETTINGS = {
  provider: noted("Serve only this provider's pacts.", NAME),
  consumer: noted("Serve only this consumer's pacts.", NAME),
  branch: noted("Serve this branch's pacts over the main ones.", NAME),
  environment: noted('In place of the main pacts, serve those of the consumer versions that are live there.', NAME),
  states: noted('Interactions in these states are preferred.', shortListOf(State)),
  params: noted('Values for all ProviderState generators.', ANY_OBJECT),
  lenient: noted("By default the server's setting.", FLAG),
  strict: noted(
    "Passing over a chosen state is a miss, and a failed write gives 503. By default the server's setting.",
    FLAG,
  ),
  echo: noted("By default the server's setting.", FLAG),
  transitions: noted('All that name the served interaction apply, in order.', shortListOf(Transition)),
  faults: noted('The first that concerns a request and has calls left applies.', shortListOf(Fault)),
}
const ALL_FIELDS = { ...READ_ONLY_FIELDS, ...SETTINGS }

export const RunSettings = named('RunSettings', closedObject({}, ALL_FIELDS), {
  description: 'The settings of a run. Read-only fields are ignored, so a run that was read can be sent back.',
})
export type RunSettings = Omit<TypeOf<typeof RunSettings>, keyof typeof READ_ONLY_FIELDS>

const RunPatch = named('RunPatch', RunSettings, {
  description: 'The settings to replace; null removes one.',
  properties: Object.fromEntries(Object.entries(ALL_FIELDS).map(([name, field]) => [name, orNull<unknown>(field)])),
})

const Run = namedObject('Run', { ...READ_ONLY_FIELDS, states: SETTINGS.states }, SETTINGS)
export type Run = TypeOf<typeof Run>

const Runs = namedObject('Runs', { runs: listOf(Run), next: NEXT })
export type Runs = TypeOf<typeof Runs>

const StateCall = namedObject(
  'StateCall',
  { state: orNull(TEXT) },
  { action: { ...oneOf('setup', 'teardown'), default: 'setup' }, params: orNull(ANY_OBJECT) },
)

export const RUN_ID = inPath('id', 'Up to 100 letters, digits, ".", "_" and "-", starting with a letter or a digit.')
const THE_RUN = gives('The run', Run)

export const RUN_PATHS: Paths = {
  '/runs': {
    get: operation('listRuns', 'The runs, by id', { 200: gives('A page', Runs) }, { parameters: PAGING }),
  },
  '/runs/{id}': {
    parameters: [RUN_ID],
    get: operation('getRun', "A run's settings as they now stand", { 200: THE_RUN }),
    put: operation(
      'putRun',
      'Create a run, or replace all its settings and restart its fault counters; the journal stays',
      { 200: THE_RUN, 201: THE_RUN },
      takes(RunSettings),
    ),
    patch: operation('patchRun', 'Replace only the settings given', { 200: THE_RUN }, takes(RunPatch)),
    delete: operation('deleteRun', 'Remove a run and its journal', {
      202: { description: 'The run is gone. Some of its journal is still stored: repeat the call, or let it expire' },
      204: { description: 'Both are gone' },
    }),
  },
  '/runs/{id}/states': {
    parameters: [RUN_ID],
    post: operation('changeStates', 'Replace, remove or add active states', { 200: THE_RUN }, takes(StateChange)),
  },
  '/runs/{id}/provider-states': {
    parameters: [RUN_ID],
    post: operation(
      'changeProviderState',
      "The Pact verifier's state change",
      { 200: gives('The parameters that were given', ANY_OBJECT) },
      takes(StateCall),
    ),
  },
}
