// The Gregorian calendar and its English names.

export const DAY_MILLISECONDS = 86_400_000

export const MONTHS: readonly string[] =
  'January February March April May June July August September October November December'.split(' ')

/** Monday first, as in ISO 8601. */
export const WEEKDAYS: readonly string[] = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ')

export const QUARTERS: readonly string[] = ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter']

export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)

/** January is month 1. */
export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31
}

/** Monday is 1 and Sunday 7, in UTC. */
export const weekdayOf = (date: Date): number => date.getUTCDay() || 7
