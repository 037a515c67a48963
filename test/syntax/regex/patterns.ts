import fc from 'fast-check'

const COUNTS = ['*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,3}?', '{2,}']

/** Patterns built from `atoms`, with each opener in `groups`. */
export const patterns = (atoms, groups, counts = COUNTS) =>
  fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...atoms),
      fc.tuple(fc.constantFrom(...atoms), fc.constantFrom(...counts)).map(([atom, count]) => `(?:${atom})${count}`),
      { weight: 2, arbitrary: fc.array(tie('pattern'), { minLength: 2, maxLength: 3 }).map((parts) => parts.join('')) },
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => `(?:${a}|${b})`),
      fc.tuple(fc.constantFrom(...groups), tie('pattern')).map(([open, body]) => `${open}${body})`),
      fc.tuple(tie('pattern'), fc.constantFrom(...counts)).map(([body, count]) => `(?:${body})${count}`),
    ),
  })).pattern

/** Patterns that mean the same to JavaScript, on texts without a line feed. */
export const portablePatterns = patterns(
  ['a', 'b', 'ab', 'B', '-', '', '.', '[ab]', '[^a]', '\\w', '\\W', '\\b', '^', '$', '😀', 'é'],
  ['(', '(', '(?=', '(?!', '(?<=', '(?<!'],
)

export const texts = fc.array(
  fc.string({ unit: fc.constantFrom('a', 'a', 'a', 'b', 'b', 'B', '-', 'é', '😀'), maxLength: 7 }),
  { minLength: 12, maxLength: 12 },
)

/** Pieces of syntax in any order, mostly malformed. */
export const soup = fc.string({
  unit: fc.constantFrom(
    ...'ab/Z09-,^$.|?*+()[]{}\\ #&:<>=!é😀',
    ...String.raw`(?i) (?x) (?: (?= (?<! (?> (?-mix: (?<n> \k<n> \1 \Q \E \d \w \. \/ \] [^/] [a-z] [\]] {2} {0,3} {3,1} \p{L} [:alpha:] && \x41 \R \b`.split(
      ' ',
    ),
  ),
  maxLength: 9,
})

export function seeded(seed) {
  let state = seed >>> 0
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}
