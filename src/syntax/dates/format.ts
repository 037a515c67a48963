import { DAY_MILLISECONDS, MONTHS, QUARTERS, WEEKDAYS, weekdayOf } from './calendar.ts'
import type { DateKind } from './match.ts'
import { type DatePattern, datePattern, type Letters } from './pattern.ts'

const ISO: Readonly<Record<DateKind, string>> = {
  date: 'yyyy-MM-dd',
  time: 'HH:mm:ss',
  datetime: "yyyy-MM-dd'T'HH:mm:ssXXX",
}

/** Writes a moment in UTC and in English, as ISO 8601 without a pattern. Undefined for an invalid pattern. */
export function formatDate(kind: DateKind, format: string | undefined, date: Date): string | undefined {
  const pattern = datePattern(format || ISO[kind])
  return 'fault' in pattern ? undefined : write(pattern, date)
}

function write(section: DatePattern, date: Date): string {
  let text = ''
  for (const piece of section) {
    if (typeof piece === 'string') text += piece
    else if ('optional' in piece) text += write(piece.optional, date)
    else {
      const value = fieldOf(piece, date)
      text += (typeof value === 'number' ? String(value).padStart(piece.count, '0') : value).padStart(piece.pad)
    }
  }
  return text
}

const dayOfYear = (date: Date): number =>
  Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MILLISECONDS) + 1

/** An ISO week belongs to the year that holds its Thursday. */
const thursdayOf = (date: Date): Date => new Date(date.getTime() + (4 - weekdayOf(date)) * DAY_MILLISECONDS)

const millisecondOfDay = (date: Date): number => date.getTime() - new Date(date).setUTCHours(0, 0, 0, 0)

function nameOrNumber(names: readonly string[], number: number, count: number): string | number {
  if (count < 3) return number
  const name = names[number - 1] as string
  return count === 3 ? name.slice(0, 3) : name
}

function dayPeriod(hour: number): string {
  if (hour < 6 || hour >= 21) return 'at night'
  return hour < 12 ? 'in the morning' : hour < 18 ? 'in the afternoon' : 'in the evening'
}

function fieldOf({ letter, count }: Letters, date: Date): string | number {
  const hour = date.getUTCHours()
  switch (letter) {
    case 'G':
      return count === 4 ? 'Anno Domini' : 'AD'
    case 'y':
    case 'u':
    case 'Y': {
      const year = (letter === 'Y' ? thursdayOf(date) : date).getUTCFullYear()
      return count === 2 ? year % 100 : year
    }
    case 'M':
    case 'L':
      return nameOrNumber(MONTHS, date.getUTCMonth() + 1, count)
    case 'Q':
    case 'q': {
      const quarter = Math.floor(date.getUTCMonth() / 3) + 1
      return count === 3 ? `Q${quarter}` : nameOrNumber(QUARTERS, quarter, count)
    }
    case 'w':
      return Math.ceil(dayOfYear(thursdayOf(date)) / 7)
    case 'W':
      return Math.ceil((date.getUTCDate() + 7 - weekdayOf(date)) / 7)
    case 'F':
      return Math.ceil(date.getUTCDate() / 7)
    case 'D':
      return dayOfYear(date)
    case 'd':
      return date.getUTCDate()
    case 'g':
      return Math.floor(date.getTime() / DAY_MILLISECONDS) + 40_587
    case 'E':
      return nameOrNumber(WEEKDAYS, weekdayOf(date), Math.max(count, 3))
    case 'e':
    case 'c':
      return nameOrNumber(WEEKDAYS, weekdayOf(date), count)
    case 'a':
      return hour < 12 ? 'AM' : 'PM'
    case 'B':
      return dayPeriod(hour)
    case 'H':
      return hour
    case 'k':
      return hour || 24
    case 'K':
      return hour % 12
    case 'h':
      return hour % 12 || 12
    case 'm':
      return date.getUTCMinutes()
    case 's':
      return date.getUTCSeconds()
    case 'S':
      return String(date.getUTCMilliseconds()).padStart(3, '0').padEnd(count, '0').slice(0, count)
    case 'n':
      return date.getUTCMilliseconds() * 1e6
    case 'A':
      return millisecondOfDay(date)
    case 'N':
      return millisecondOfDay(date) * 1e6
    default:
      return utcAs(letter, count)
  }
}

function utcAs(letter: string, count: number): string {
  if (letter === 'X') return 'Z'
  if (letter === 'x') return count === 1 ? '+00' : count === 2 || count === 4 ? '+0000' : '+00:00'
  if (letter === 'Z') return count < 4 ? '+0000' : count === 4 ? 'GMT' : 'Z'
  if (letter === 'O') return 'GMT'
  return letter !== 'V' && count >= 4 ? 'Coordinated Universal Time' : 'UTC'
}
