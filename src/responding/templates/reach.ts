import { ANY, type ValuePath } from '../../syntax/json-path/value-path.ts'

/** Whether the path of a rule or generator selects a place, or with `orInside` a value that holds the place. */
export type Reach = (selector: ValuePath, place: ValuePath, orInside?: boolean) => boolean

/** The selector spells out every step. */
export const reachesExactly: Reach = (selector, place, orInside = false) =>
  (orInside ? selector.length <= place.length : selector.length === place.length) &&
  selector.every((step, depth) => step === ANY || String(step) === String(place[depth]))

/** In a header, a parameter or a form field, a selector without the final position selects every value. */
export const reachesInList: Reach = (selector, place, orInside = false) =>
  reachesExactly(selector, place, orInside || selector.length === place.length - 1)
