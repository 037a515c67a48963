import { BRANCH, gives, inQuery, NEXT, operation, PAGING, type Paths } from './operation.ts'
import { FLAG, listOf, namedObject, noted, object, oneOf, orNull, TEXT, type TypeOf } from './schema.ts'

const METHOD = noted(
  '"comparison" rests on an OpenAPI document; the provider did not run.',
  oneOf('replay', 'comparison'),
)

const Live = object({
  environment: TEXT,
  version: TEXT,
  kind: oneOf('deployed', 'released'),
  instance: orNull(TEXT),
  since: TEXT,
})

const Application = object({
  name: TEXT,
  newest: noted('The number of its newest version.', orNull(TEXT)),
  providers: noted('All that it has ever had.', listOf(TEXT)),
  live: listOf(Live),
})
export type Application = TypeOf<typeof Application>

const Ledger = namedObject('Ledger', {
  environments: noted('All of them, on every page.', listOf(object({ name: TEXT, production: FLAG }))),
  applications: listOf(Application),
  next: NEXT,
})
export type Ledger = TypeOf<typeof Ledger>

const MatrixResult = object({
  providerVersion: TEXT,
  outcome: noted('"partial" counts as no result.', oneOf('passed', 'failed', 'partial')),
  method: METHOD,
  time: TEXT,
  detail: orNull(TEXT),
})
export type MatrixResult = TypeOf<typeof MatrixResult>

const MatrixRow = object({
  consumer: TEXT,
  consumerVersion: TEXT,
  branches: listOf(TEXT),
  tags: listOf(TEXT),
  provider: TEXT,
  time: noted('When the pact was published.', TEXT),
  results: noted(
    'Those of the newest provider versions that have one, and then of the live ones.',
    listOf(MatrixResult),
  ),
  hasMoreResults: FLAG,
})
export type MatrixRow = TypeOf<typeof MatrixRow>

const Matrix = namedObject('Matrix', { rows: listOf(MatrixRow), next: NEXT })
export type Matrix = TypeOf<typeof Matrix>

const Check = namedObject('Check', {
  consumer: TEXT,
  consumerVersion: orNull(TEXT),
  provider: TEXT,
  providerVersion: orNull(TEXT),
  outcome: oneOf('passed', 'failed', 'unknown'),
  method: orNull(METHOD),
  reason: TEXT,
})
export type Check = TypeOf<typeof Check>

const Checks = namedObject('Checks', { checks: listOf(Check), next: NEXT })
export type Checks = TypeOf<typeof Checks>

const Verdict = namedObject('Verdict', {
  deployable: noted('Null for unknown, which is not yes.', orNull(FLAG)),
  reasons: listOf(TEXT),
  warnings: listOf(TEXT),
  checks: listOf(Check),
})
export type Verdict = TypeOf<typeof Verdict>

const needed = (name: string, description: string): object => ({ ...inQuery(name, description), required: true })

export const LEDGER_PATHS: Paths = {
  '/ledger': {
    get: operation(
      'getLedger',
      'The environments, and the applications with what is live of each',
      { 200: gives('In no order', Ledger) },
      { parameters: PAGING },
    ),
  },
  '/ledger/matrix': {
    get: operation(
      'getMatrix',
      'Pacts, with their verification results',
      { 200: gives('About 25 rows. A page may be empty without being the last.', Matrix) },
      {
        parameters: [
          inQuery('consumer', "This consumer's versions, newest first, in place of the newest pact of each pair."),
          inQuery('version', 'Only this version of the consumer.'),
          inQuery('provider', 'Only the pacts with this provider.'),
          PAGING[0],
        ],
      },
    ),
  },
  '/ledger/checks': {
    get: operation(
      'listChecks',
      "Each served pact against the head of its provider's main branch, or else its newest version",
      { 200: gives('None, unless a served pact was published to the ledger', Checks) },
      { parameters: [BRANCH, ...PAGING] },
    ),
  },
  '/ledger/verdict': {
    get: operation(
      'getVerdict',
      'The verdict of can-i-deploy',
      { 200: gives('Whatever the answer is', Verdict) },
      {
        parameters: [
          needed('application', 'What to deploy.'),
          needed('version', 'Its version.'),
          needed('environment', 'Where to deploy it.'),
        ],
      },
    ),
  },
}
