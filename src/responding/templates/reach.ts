import { ANY, type Step, type ValuePath } from '../../contract/value-path.ts'

/** Whether the path of a rule or generator selects a place, or with `orInside` a value that holds the place. */
export type Reach = (selector: ValuePath, place: ValuePath, orInside?: boolean) => boolean

/** In JSON a selector spells out every step. */
export const reachesExactly: Reach = (selector, place, orInside = false) =>
  (orInside ? selector.length <= place.length : selector.length === place.length) &&
  selector.every((step, depth) => step === ANY || String(step) === String(place[depth]))

/** In XML, forms and lists of values a selector may leave out positions, namespace prefixes and a final `#text`. */
export const reachesLoosely: Reach = (selector, place, orInside = false) => {
  let depths = new Set([0])
  for (const step of selector) {
    const next = new Set<number>()
    for (const depth of depths) {
      if (selects(step, place[depth])) next.add(depth + 1)
      if (typeof place[depth] === 'number' && selects(step, place[depth + 1])) next.add(depth + 2)
    }
    if (next.size === 0) return false
    depths = next
  }
  return orInside || [...depths].some((depth) => place.slice(depth).every(isImplied))
}

const isImplied = (step: Step): boolean => typeof step === 'number' || step === '#text'

const selects = (step: Step, actual: Step | undefined): boolean =>
  actual !== undefined &&
  (step === ANY || step === actual || (typeof actual === 'string' && step === actual.replace(/^(@?)[^:]*:/, '$1')))
