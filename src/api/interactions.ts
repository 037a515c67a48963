import { BODY, FROM_DOCUMENT, IDENTITY } from './common.ts'
import { BRANCH, ENVIRONMENT, gives, inPath, operation, type Paths } from './operation.ts'
import type { TypeOf } from './schema.ts'
import { ANY_OBJECT, COUNT, FLAG, listOf, NUMBER, namedObject, noted, object, orNull, pairOf, TEXT } from './schema.ts'

const SUMMARY = { ...IDENTITY, method: noted('"*" stands for any.', TEXT), path: TEXT, status: COUNT }
const Summary = object(SUMMARY, { ...FROM_DOCUMENT, scenario: noted('The name of its scenario.', TEXT) })
export type Summary = TypeOf<typeof Summary>

const Interactions = namedObject('Interactions', {
  interactions: listOf(Summary),
  needsAccessKey: noted('Whether mock traffic must present the access key.', FLAG),
})
export type Interactions = TypeOf<typeof Interactions>

const Sentence = namedObject('Sentence', {
  part: TEXT,
  path: TEXT,
  text: noted('What is said of that place, for people. The wording may change.', TEXT),
})
export type Sentence = TypeOf<typeof Sentence>

const EXAMPLE = { headers: noted('Pairs of a name and a value.', listOf(pairOf(TEXT))), body: orNull(object(BODY)) }
export type Example = Pick<Detail['response'], keyof typeof EXAMPLE>

const Detail = namedObject(
  'Interaction',
  {
    ...SUMMARY,
    stateParams: noted('The parameters of each of the states, in their order.', listOf(ANY_OBJECT)),
    request: object({
      method: noted('A method that matches.', TEXT),
      target: noted('The path and query, percent-encoded.', TEXT),
      ...EXAMPLE,
      rules: listOf(Sentence),
      literal: noted('Whether what no rule covers must equal the example.', FLAG),
    }),
    response: object({ ...EXAMPLE, rules: listOf(Sentence), generators: listOf(Sentence) }),
    priority: orNull(NUMBER),
    delayMilliseconds: orNull(COUNT),
  },
  FROM_DOCUMENT,
)
export type Detail = TypeOf<typeof Detail>

export const INTERACTION_PATHS: Paths = {
  '/interactions': {
    get: operation(
      'listInteractions',
      'What is served',
      { 200: gives('The interactions', Interactions) },
      { parameters: [BRANCH, ENVIRONMENT] },
    ),
  },
  '/interactions/{id}': {
    parameters: [inPath('id', 'The id of an interaction.')],
    get: operation(
      'getInteraction',
      'One interaction, with its examples and its rules in words',
      { 200: gives('The interaction', Detail) },
      { parameters: [BRANCH, ENVIRONMENT] },
    ),
  },
}
