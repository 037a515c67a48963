import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fuzz } from '../support/fuzz.ts'
import { all, compare, jsonRequest, lines, matches, regex, TYPE } from './support.ts'

const unordered = (bounds = {}) => all({ match: 'ignore-order', ...bounds })
const hits = (example, rules, json) => matches(jsonRequest(example, rules), { json })

// biome-ignore format: one case to a line
test.each([
  [[1, 2, 2], { $: unordered() }, [[2, 1, 2]], [[1, 1, 2], [1, 2], [1, 2, 2, 3], [1, 2, '2']]],
  [[1, 2], { $: unordered({ min: 3 }) }, [[2, 'x', 1]], [[2, 1], [1, 3, 4]]],
  [[1, 2], { $: unordered({ max: 3 }) }, [[2, 1], [2, 3, 1]], [[1], [1, 2, 3, 4]]],
  [[1], { $: unordered({ min: 2, max: 3 }), '$[*]': all(TYPE) }, [[5, 6]], [[5], [5, 'x'], [5, 6, 7, 8]]],
  [[], { $: unordered({ max: 1 }) }, [[], ['x']], [[1, 2]]],
  [[[1, 2], [3]], { $: unordered() }, [[[3], [2, 1]]], [[[3, 1], [2]]]],
  [[[1, 2], [3]], { $: unordered(), '$[0]': all({ match: 'equality' }) }, [[[3], [1, 2]]], [[[3], [2, 1]]]],
  [['a', 'b'], { $: unordered(), '$[0]': all(regex('[a-c]')), '$[1]': all(regex('b')) }, [['b', 'c']], [['c', 'c']]],
  [[1, 'a'], { $: unordered({ min: 1 }), '$[*]': all(TYPE), '$[0]': all(regex('.')) }, [[2, 'b', 'c']], [['a', 'b', 'c']]],
  [{ a: [1, 2], b: 1 }, { $: unordered() }, [{ a: [2, 1], b: 1 }], [{ a: [2, 1], b: 2 }]],
])('%j under %j', (example, rules, allowed, refused) => {
  expect([...allowed, ...refused].filter((json) => hits(example, rules, json))).toEqual(allowed)
})

test('a miss names the example that is left over, or the further item', () => {
  const items = [1, 2].map((id) => ({ id, size: 'S' }))
  expect(lines(compare(jsonRequest(items, { $: unordered() }), { json: [{ id: 2, size: 'M' }, items[0]] }))).toEqual([
    'body $ has no item of its own for the example at index 1; in the closest, $[0].size is not the expected value',
  ])
  expect(lines(compare(jsonRequest([1], { $: unordered({ min: 1 }), '$[*]': all(TYPE) }), { json: [2, 'x'] }))).toEqual(
    ['body $[1] is a string, not a number'],
  )
})

test('the verdict is that of trying every arrangement', () => {
  const letters = fc.subarray([...'abcd'], { minLength: 1 })
  const arranges = ([first, ...rest], items) =>
    !first || items.some((item, at) => first.includes(item) && arranges(rest, items.toSpliced(at, 1)))
  fuzz(
    fc.property(
      fc.array(letters, { minLength: 1, maxLength: 5 }),
      fc.array(fc.constantFrom(...'abcd'), { maxLength: 6 }),
      (sets, sent) => {
        const rules = Object.fromEntries(sets.map((set, at) => [`$[${at}]`, all(regex(set.join('|')))]))
        return (
          hits(
            sets.map(([first]) => first),
            { ...rules, $: unordered({ min: 0 }) },
            sent,
          ) === arranges(sets, sent)
        )
      },
    ),
    500,
  )
})

test('thousands of items are decided within the budget, alike or not', () => {
  const items = Array.from({ length: 10_000 }, (_, at) => ({ id: at % 2 ? at : 0, name: 'x' }))
  expect(hits(items, { $: unordered(), '$[*].name': all(TYPE) }, items.toReversed())).toBe(true)
})

test('work past the budget is undecided', () => {
  const items = Array.from({ length: 5_000 }, (_, at) => [at])
  const { mismatches } = compare(jsonRequest(items, { $: unordered() }), { json: items.toReversed() })
  expect(mismatches).toMatchObject([{ undecided: true }])
})
