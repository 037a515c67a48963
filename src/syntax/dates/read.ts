// Reads text against a pattern from left to right. As in Java, a field never gives back what it has read.
import { daysInMonth, isLeapYear, MONTHS, QUARTERS, WEEKDAYS } from './calendar.ts'
import type { DatePattern, Letters } from './pattern.ts'
import { readZone } from './zones.ts'

/** The position reached, and the fields that together decide whether the day exists. */
interface Reading {
  at: number
  year?: number
  month?: number
  day?: number
  dayOfYear?: number
}

type Range = readonly [min: number, max: number, keptAs?: Exclude<keyof Reading, 'at'>]

const YEAR: Range = [0, 999_999_999, 'year']
const RANGES: Readonly<Record<string, Range>> = {
  y: YEAR,
  u: YEAR,
  Y: [0, 999_999_999],
  M: [1, 12, 'month'],
  L: [1, 12, 'month'],
  d: [1, 31, 'day'],
  D: [1, 366, 'dayOfYear'],
  g: [0, 999_999_999],
  Q: [1, 4],
  q: [1, 4],
  w: [1, 53],
  W: [0, 6],
  F: [0, 7],
  e: [1, 7],
  c: [1, 7],
  h: [1, 12],
  K: [0, 11],
  k: [1, 24],
  H: [0, 23],
  m: [0, 59],
  s: [0, 60],
  S: [0, Number.POSITIVE_INFINITY],
  A: [0, 86_399_999],
  n: [0, 999_999_999],
  N: [0, 86_399_999_999_999],
}

const DAY_PERIODS = ['in the morning', 'in the afternoon', 'in the evening', 'at night', 'noon', 'midnight']

/** Whether the whole text has the pattern's form and names a day that exists. */
export function fitsPattern(pattern: DatePattern, text: string): boolean {
  const reading: Reading = { at: 0 }
  if (!readSection(pattern, text, reading) || reading.at < text.length) return false
  const { year = 2000, month = 1, day = 1, dayOfYear = 1 } = reading
  return day <= daysInMonth(year, month) && (dayOfYear < 366 || isLeapYear(year))
}

function readSection(section: DatePattern, text: string, reading: Reading): boolean {
  return section.every((piece, index) => {
    if (typeof piece === 'string') {
      reading.at += piece.length
      return text.startsWith(piece, reading.at - piece.length)
    }
    if ('optional' in piece) {
      const attempt = { ...reading }
      if (readSection(piece.optional, text, attempt)) Object.assign(reading, attempt)
      return true
    }
    for (let spaces = 1; spaces < piece.pad && text[reading.at] === ' '; spaces++) reading.at++
    if (isNumeric(piece)) return readNumber(piece, digitsOwed(section, index + 1), text, reading)
    if (!'XxZOzvV'.includes(piece.letter)) return readName(piece, text, reading)
    reading.at = readZone(piece.letter, piece.count, text, reading.at)
    return reading.at >= 0
  })
}

const isNumeric = ({ letter, count }: Letters): boolean => letter in RANGES && (count < 3 || !'MLQqec'.includes(letter))

/** The digits that belong to the numbers directly after a field, so that `Hmm` reads 930. */
function digitsOwed(section: DatePattern, from: number): number {
  let digits = 0
  for (let index = from; index < section.length; index++) {
    const piece = section[index]
    if (typeof piece !== 'object' || 'optional' in piece || !isNumeric(piece)) break
    digits += piece.count
  }
  return digits
}

function maxDigits({ letter, count }: Letters, max: number): number {
  if (letter === 'S') return count
  if ('yuY'.includes(letter) && count > 1) return count === 3 ? 4 : count
  return Math.max(count, String(max).length)
}

/** Leading zeros may be missing, as Pact's core and SimpleDateFormat allow. */
function readNumber(letters: Letters, owed: number, text: string, reading: Reading): boolean {
  const [min, max, keptAs] = RANGES[letters.letter] as Range
  const longest = maxDigits(letters, max) + owed
  let run = 0
  while (run < longest && isDigit(text.charCodeAt(reading.at + run))) run++
  const length = Math.max(Math.min(letters.count, run), run - owed)
  const value = Number(text.slice(reading.at, reading.at + length))
  reading.at += length
  if (keptAs) reading[keptAs] = value
  return length > 0 && value >= min && value <= max
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57

/** The spellings of a text field; for months, an index modulo 12 gives the month. */
function namesOf({ letter, count }: Letters): readonly string[] {
  if (letter === 'a') return ['AM', 'PM']
  if (letter === 'B') return DAY_PERIODS
  if (letter === 'G') return count < 4 ? ['AD', 'BC'] : ['Anno Domini', 'Before Christ', 'AD', 'BC', 'A', 'B']
  if (letter === 'Q' || letter === 'q') {
    if (count === 3) return ['Q1', 'Q2', 'Q3', 'Q4']
    return count === 4 ? QUARTERS : [...QUARTERS, '1', '2', '3', '4']
  }
  const names = letter === 'M' || letter === 'L' ? MONTHS : WEEKDAYS
  if (count < 4) return names.map((name) => name.slice(0, 3))
  // Five letters are the full name to SimpleDateFormat and the initial to DateTimeFormatter.
  return count === 5 ? [...names, ...names.map((name) => name.charAt(0))] : names
}

function readName(letters: Letters, text: string, reading: Reading): boolean {
  const names = namesOf(letters)
  const ahead = text.slice(reading.at, reading.at + 20).toLowerCase()
  const index = names.findIndex((name) => ahead.startsWith(name.toLowerCase()))
  if (index < 0) return false
  reading.at += (names[index] as string).length
  if (letters.letter === 'M' || letters.letter === 'L') reading.month = (index % 12) + 1
  return true
}
