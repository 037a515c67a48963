// The shapes that several topics share.
import { ANY_VALUE, COUNT, FLAG, listOf, namedObject, noted, object, oneOf, TEXT, type TypeOf } from './schema.ts'

export const ABOUT = { description: TEXT, consumer: TEXT, provider: TEXT, states: listOf(TEXT), file: TEXT }
export const IDENTITY = { id: TEXT, ...ABOUT }
export const FROM_DOCUMENT = {
  fromDocument: noted('True when it rests on an OpenAPI document alone, and on no contract.', FLAG),
}
export const MESSAGE = { ...IDENTITY, label: TEXT, synchronous: FLAG }
export const BODY = { encoding: oneOf('text', 'base64'), content: TEXT }

/** How replies name an interaction or a message. */
export const Identity = namedObject('Identity', IDENTITY, FROM_DOCUMENT)
export type Identity = TypeOf<typeof Identity>

export const Mismatch = object({ part: TEXT, path: TEXT, expected: ANY_VALUE, actual: ANY_VALUE, reason: TEXT })
export type Mismatch = TypeOf<typeof Mismatch>

export const Closest = namedObject('Closest', { ...IDENTITY, mismatches: listOf(Mismatch) }, FROM_DOCUMENT)
export type Closest = TypeOf<typeof Closest>

/** An error or a warning about a place in a file. */
export const Remark = object({ place: TEXT, message: TEXT })
export type Remark = TypeOf<typeof Remark>

export const Problem = namedObject(
  'Problem',
  { title: TEXT, status: COUNT, detail: TEXT },
  {
    nearest: noted('The known names most like an unknown one.', listOf(TEXT)),
    limit: noted('The limit that was passed.', TEXT),
    errors: listOf(Remark),
    warnings: listOf(Remark),
    closest: listOf(Closest),
    candidates: listOf(object(MESSAGE)),
    delivered: noted('How many messages the target accepted before the failure.', COUNT),
  },
)
