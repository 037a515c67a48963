import { WARNING_KIND_NAMES } from '../base/warning-kinds.ts'
import { gives, operation, type Paths } from './operation.ts'
import { COUNT, FLAG, listOf, namedObject, noted, object, oneOf, TEXT, type TypeOf } from './schema.ts'

const Warning = object({
  kind: noted('Later releases may add kinds.', oneOf(...WARNING_KIND_NAMES)),
  changesAnswer: FLAG,
  file: TEXT,
  place: TEXT,
  message: TEXT,
})

const Warnings = namedObject('Warnings', {
  warnings: noted('By kind, those that change an answer first.', listOf(Warning)),
  silenced: noted('How many the setting "silence" leaves out.', COUNT),
})
export type Warnings = TypeOf<typeof Warnings>

export const WARNING_PATHS: Paths = {
  '/warnings': {
    get: operation('listWarnings', 'The warnings that lint gives, of all branches', {
      200: gives('The warnings', Warnings),
    }),
  },
}
