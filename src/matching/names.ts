// Reasons for a key, parameter, element or part that is on one side only.
import { cut } from '../base/words.ts'

export const MISSING = 'is missing'
export const UNEXPECTED = 'is not in the contract'

const MOST_NAMES_CONSIDERED = 50

/** Says that `name` is missing, and points at an unexpected name that is probably the same one misspelt. */
export function missingReason(name: string, unexpected: readonly string[]): string {
  if (unexpected.length === 0) return MISSING
  const wanted = plain(name)
  const similar = unexpected.slice(0, MOST_NAMES_CONSIDERED).find((other) => isNear(wanted, plain(cut(other))))
  return similar === undefined ? MISSING : `${MISSING}, though "${cut(similar)}" is there`
}

const plain = (name: string): string => name.toLowerCase().replace(/[\s_.[\]-]/g, '')

/** Equal, or in longer names one character added, dropped or changed, or two swapped. */
function isNear(a: string, b: string): boolean {
  if (a === b) return true
  if (Math.max(a.length, b.length) < 4) return false
  let at = 0
  while (a[at] === b[at]) at++
  const agree = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB)
  return agree(1, 0) || agree(0, 1) || agree(1, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && agree(2, 2))
}
