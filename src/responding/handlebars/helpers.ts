import { BUILT_IN } from '../../syntax/handlebars/built-in.ts'
import type { Family } from './arguments.ts'
import { DATES } from './dates.ts'
import { ENCODINGS } from './encodings.ts'
import { JSON_HELPERS } from './json.ts'
import { LISTS } from './lists.ts'
import { LOGIC } from './logic.ts'
import { MATH } from './math.ts'
import { RANDOM } from './random.ts'
import { TEXT } from './text.ts'
import { XML } from './xml.ts'

/** Every helper that a template may use. */
export const HELPERS: Family = {
  ...BUILT_IN,
  ...LOGIC,
  ...TEXT,
  ...ENCODINGS,
  ...LISTS,
  ...MATH,
  ...RANDOM,
  ...DATES,
  ...JSON_HELPERS,
  ...XML,
}
