import { daysInMonth } from './calendar.ts'
import { datePattern } from './pattern.ts'
import { fitsPattern } from './read.ts'

export type DateKind = 'date' | 'time' | 'datetime'

const DATE = '(\\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])'
const TIME =
  '(?:[01]\\d|2[0-3]):[0-5]\\d(?::(?:[0-5]\\d|60)(?:[.,]\\d{1,12})?)?(?:Z|[+-](?:0\\d|1[0-8])(?::?[0-5]\\d)?)?'
const ISO: Readonly<Record<DateKind, RegExp>> = {
  date: new RegExp(`^${DATE}$`),
  time: new RegExp(`^T?${TIME}$`),
  datetime: new RegExp(`^${DATE}T${TIME}$`),
}

/** Whether the text is a real date or time in a Java pattern, or in ISO 8601 without one. An invalid pattern matches nothing. */
export function matchesDate(kind: DateKind, format: string | undefined, text: string): boolean {
  if (format) {
    const pattern = datePattern(format)
    return !('fault' in pattern) && fitsPattern(pattern, text)
  }
  const match = ISO[kind].exec(text)
  return match !== null && (kind === 'time' || Number(match[3]) <= daysInMonth(Number(match[1]), Number(match[2])))
}

/** Why a Java date pattern is invalid, as a clause; undefined for a valid one. */
export function datePatternFault(format: string): string | undefined {
  const pattern = datePattern(format)
  return 'fault' in pattern ? pattern.fault : undefined
}
