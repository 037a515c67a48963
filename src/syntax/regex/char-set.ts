/** The first and last code point of a run. */
export type Range = readonly [first: number, last: number]

/** A set of code points. Unicode properties are left to the runtime's tables, so that none is shipped or built. */
export interface CharSet {
  /** Sorted and apart. Exact for ASCII; beyond it exact too, unless there is a `test`. */
  readonly ranges: readonly Range[]
  /** Decides the code points beyond ASCII that lie within `ranges`. */
  readonly test?: (code: number) => boolean
  /** Steps that one call of `test` may take. */
  readonly cost?: number
}

/** The highest code point. */
export const LAST_CODE = 0x10ffff

const BEYOND_ASCII: Range = [128, LAST_CODE]

/** The code points from `first` to `last`. */
export const span = (first: number, last = first): CharSet => ({ ranges: [[first, last]] })

/** The ranges written as pairs of characters, in order: `09af` is the digits and a to f. */
export function spans(pairs: string): CharSet {
  const ranges: Range[] = []
  for (let at = 0; at < pairs.length; at += 2) ranges.push([pairs.charCodeAt(at), pairs.charCodeAt(at + 1)])
  return { ranges }
}

/** Whether a code point belongs to a set. */
export function has({ ranges, test }: CharSet, code: number): boolean {
  let low = 0
  let high = ranges.length
  while (low < high) {
    const middle = (low + high) >> 1
    const range = ranges[middle] as Range
    if (code < range[0]) high = middle
    else if (code > range[1]) low = middle + 1
    else return code < 128 || test === undefined || test(code)
  }
  return false
}

/** The code points that pass a test. */
export function passing(test: (code: number) => boolean): CharSet {
  const ranges: Range[] = [BEYOND_ASCII]
  for (let code = 0; code < 128; code++) if (test(code)) ranges.push([code, code])
  return { ranges: merged(ranges), test, cost: 8 }
}

/** The code points in any of the sets. */
export function union(sets: readonly CharSet[]): CharSet {
  if (sets.length === 1) return sets[0] as CharSet
  const ranges = merged(sets.flatMap((set) => set.ranges))
  const tested = sets.filter((set) => set.test)
  if (tested.length === 0) return { ranges }
  const parts = [union(sets.filter((set) => !set.test)), ...tested]
  const cost = parts.reduce((sum, set) => sum + (set.cost ?? 0) + 2, 0)
  return { ranges, test: (code) => parts.some((set) => has(set, code)), cost }
}

/** The code points outside a set. */
export function complement(set: CharSet): CharSet {
  const ranges: Range[] = []
  let next = 0
  for (const [first, last] of set.ranges) {
    if (first > next) ranges.push([next, first - 1])
    next = last + 1
  }
  if (next <= LAST_CODE) ranges.push([next, LAST_CODE])
  if (!set.test) return { ranges }
  return { ranges: merged([...ranges, BEYOND_ASCII]), test: (code) => !has(set, code), cost: (set.cost ?? 0) + 2 }
}

/** The code points in all of the sets. */
export const intersection = (sets: readonly CharSet[]): CharSet =>
  sets.length === 1 ? (sets[0] as CharSet) : complement(union(sets.map(complement)))

/** A code point in its other cases. Only ASCII is another case of ASCII: the Kelvin sign is not a K. */
export function otherCases(code: number): number[] {
  const char = String.fromCodePoint(code)
  const upper = char.toUpperCase()
  const others = new Set([char.toLowerCase(), upper, upper.toLowerCase()])
  return [...others].flatMap((other) => {
    const found = other.codePointAt(0) as number
    return found !== code && found < 128 === code < 128 && other === String.fromCodePoint(found) ? [found] : []
  })
}

/** A set with the other cases of its members. */
export function ignoringCase(set: CharSet): CharSet {
  const ranges = [...set.ranges]
  for (const [first, last] of set.ranges) {
    if (first <= 90 && last >= 65) ranges.push([Math.max(first, 65) + 32, Math.min(last, 90) + 32])
    if (first <= 122 && last >= 97) ranges.push([Math.max(first, 97) - 32, Math.min(last, 122) - 32])
  }
  if (set.ranges.every(([, last]) => last < 128)) return { ranges: merged(ranges) }
  return {
    ranges: merged([...ranges, BEYOND_ASCII]),
    test: (code) => has(set, code) || otherCases(code).some((other) => has(set, other)),
    cost: 100 + 3 * (set.cost ?? 0),
  }
}

/** What each character of a text may be. */
export const setsOfText = (text: string, ignoreCase: boolean): CharSet[] =>
  Array.from(text, (char) => {
    const set = span(char.codePointAt(0) as number)
    return ignoreCase ? ignoringCase(set) : set
  })

function merged(unsorted: Range[]): Range[] {
  const ranges: Range[] = []
  for (const range of unsorted.sort((a, b) => a[0] - b[0])) {
    const previous = ranges[ranges.length - 1]
    if (!previous || range[0] > previous[1] + 1) ranges.push(range)
    else if (range[1] > previous[1]) ranges[ranges.length - 1] = [previous[0], range[1]]
  }
  return ranges
}
