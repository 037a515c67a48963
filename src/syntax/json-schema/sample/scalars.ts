// Texts and numbers that may fit a shape, likeliest first. The caller checks each.
import { seededRandom } from '../../../base/random.ts'
import { isNumber, type JsonNumber } from '../../json/value.ts'
import { sampleRegex } from '../../regex/sample.ts'
import { doubleOf } from '../numbers.ts'
import { translated } from '../pattern.ts'
import { countsOf, keywordOf, type Shape } from '../shape.ts'
import { numberForName, textForFormat, textForName } from './plausible.ts'

const TRIES_PER_PATTERN = 6
const LONGEST_TEXT = 1_000_000

/** Each `variant` gives other values, as the items of a list may have to differ. */
export function* textsFor(shape: Shape, name: string, variant: number): Generator<string, undefined> {
  const least = Math.min(Math.max(0, ...countsOf(shape, 'minLength')), LONGEST_TEXT)
  const most = Math.min(LONGEST_TEXT, ...countsOf(shape, 'maxLength'))
  const fitted = (text: string, filler: string): string => text.padEnd(least, filler).slice(0, most)
  const formatted = textForFormat(keywordOf(shape, 'format'))
  const plausible = formatted ?? textForName(name)
  yield varied(plausible, variant)
  if (variant > 0) yield varied(plausible.slice(0, most), variant).slice(-most)
  else if (formatted === undefined) yield fitted(plausible, 'x').trim()
  else yield* [stretched(formatted, least), shortened(formatted)]
  for (const { json } of shape) {
    if (typeof json.pattern !== 'string') continue
    const random = seededRandom(`${name}\n${variant}`)
    for (let turn = 0; turn < TRIES_PER_PATTERN; turn++) {
      const text = sampleRegex(translated(json.pattern), random, { least, most })
      if (text === undefined) break
      yield text
      yield fitted(text, text.at(-1) ?? 'x')
    }
  }
  yield fitted(variant > 0 ? variant.toString(36) : 'AAAA', 'A')
  yield plausible
}

/** Counts up the year of a date, or else the last digits, or adds some, so that the format still holds. */
function varied(text: string, variant: number): string {
  if (variant === 0) return text
  const countUp = (digits: string): string => String(Number(digits) + variant).padStart(digits.length, '0')
  if (/^\d{4}-\d\d-/.test(text)) return text.replace(/^\d+/, countUp)
  if (/^[\da-f-]{36}$/.test(text)) return text.slice(0, -6) + variant.toString(16).padStart(6, '0')
  if (text.endsWith('==')) return btoa(`example ${variant + 1}`)
  if (/\d/.test(text)) return text.replace(/\d+(?=\D*$)/, countUp)
  return text.replace(/(?=@)|(?<=^example)(?=\.)|$/, `${text.includes(' ') ? ' ' : ''}${variant + 1}`)
}

function stretched(text: string, length: number): string {
  if (text.endsWith('==')) return 'AAAA'.repeat(Math.ceil(length / 4))
  return text.includes('@') ? text.padStart(length, 'u') : text.padEnd(length, 'x')
}

const shortened = (text: string): string => text.replace('user@example', 'u@e').replace(/example\.com.*/, 'e.com')

const numbersAt = (shape: Shape, keywords: readonly string[]): JsonNumber[] =>
  shape.flatMap(({ json }) => keywords.map((keyword) => json[keyword])).filter(isNumber)

export function* numbersFor(
  shape: Shape,
  name: string,
  variant: number,
  isWhole: boolean,
): Generator<JsonNumber, undefined> {
  const lows = numbersAt(shape, ['minimum', 'exclusiveMinimum'])
  const highs = numbersAt(shape, ['maximum', 'exclusiveMaximum'])
  const low = Math.max(...lows.map(doubleOf))
  const high = Math.min(...highs.map(doubleOf))
  const wanted = Math.min(Math.max(numberForName(name), low), high)
  const steps = numbersAt(shape, ['multipleOf']).map(doubleOf)
  const common = steps.reduce((a, b) => a * b, 1)
  // Fifteen digits drop what binary arithmetic adds, as in 0.30000000000000004.
  const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(15))) + 0
  if (!isWhole && steps.length === 0 && Number.isFinite(wanted)) yield tidy(wanted + variant)
  for (const step of new Set([...steps, common, common * 10, common * 1000])) {
    for (const offset of [variant, variant + 1, -variant - 1, variant + 2]) {
      const value = tidy((Math.floor(wanted / step) + offset) * step)
      if (Number.isFinite(value)) yield value
    }
  }
  const between = low + (high - low) / (2 + variant)
  if (Number.isFinite(between)) yield tidy(between)
  if (Number.isFinite(low + variant)) yield low + variant
  yield* [...lows, ...highs, 0, -1, 0.5]
}
