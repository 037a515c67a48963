// Java's SimpleDateFormat, in American English and in any time zone. Each function throws `RangeError` for bad input.
import { spend } from '../../base/budget.ts'
import { quoted } from '../../base/words.ts'
import { DAY_MILLISECONDS } from './calendar.ts'
import { formatDate } from './format.ts'

const PIECE = /'((?:[^']|'')*)'|([A-Za-z])\2*|'/g
/** These mean what they do in DateTimeFormatter. */
const COMMON_LETTERS = 'GyMLDdFEaHkKhms'
const LONGEST_PATTERN = 1_000
const FIXED_ZONE = /^(?:Z|(?:UTC|GMT|UT)?(?:([+-])(\d\d?)(?::?(\d\d))?(?::(\d\d))?)?)$/
/** Each knows the abbreviations of its own part of the world. */
const LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'en-CA', 'en-SG', 'en-HK', 'ja-JP']
const STEPS_PER_FORMATTER = 10_000

/** `zone` is an id such as `Europe/Oslo`, or an offset. */
export function formatInZone(pattern: string, time: number, zone: string): string {
  if (pattern.length > LONGEST_PATTERN) throw new RangeError(`the format has over ${LONGEST_PATTERN} characters`)
  spend(50 * pattern.length)
  const offset = offsetAt(time, zone)
  const local = new Date(time + offset)
  if (Number.isNaN(local.getTime())) throw new RangeError('the date is out of range')
  return pattern.replace(PIECE, (run, literal: string | undefined, letter: string | undefined) => {
    if (literal !== undefined) return literal.replaceAll("''", "'") || "'"
    if (letter === undefined) throw new RangeError('a single quote in the format is never closed')
    if (letter === 'z') return zoneName(time, zone, run.length < 4 ? 'short' : 'long')
    if (letter === 'Z') return offsetText(offset, '')
    if (letter === 'X') return isoOffset(offset, run.length)
    if (COMMON_LETTERS.includes(letter)) return formatDate('datetime', run, local) as string
    return String(numberFor(run, local)).padStart(run.length, '0')
  })
}

/** Weeks start on Sunday, and the first is the one that holds the first of January. */
function numberFor(run: string, local: Date): number {
  const saturday = new Date(local.getTime() + (6 - local.getUTCDay()) * DAY_MILLISECONDS)
  switch (run[0]) {
    case 'S':
      return local.getUTCMilliseconds()
    case 'u':
      return local.getUTCDay() || 7
    case 'Y':
      return run.length === 2 ? saturday.getUTCFullYear() % 100 : saturday.getUTCFullYear()
    case 'w':
      return Math.ceil(Number(formatDate('date', 'D', saturday)) / 7)
    case 'W':
      return Math.ceil((local.getUTCDate() + 6 - local.getUTCDay()) / 7)
    default:
      throw new RangeError(`${run[0]} in the format is not a pattern letter`)
  }
}

function offsetText(offset: number, separator: string): string {
  const [hours, minutes] = new Date(Math.abs(offset)).toISOString().slice(11).split(':')
  return `${offset < 0 ? '-' : '+'}${hours}${separator}${minutes}`
}

function isoOffset(offset: number, letters: number): string {
  if (offset === 0) return 'Z'
  return letters === 1 ? offsetText(offset, '').slice(0, 3) : offsetText(offset, letters === 2 ? '' : ':')
}

/** How many milliseconds a zone's clocks are ahead of UTC at a moment. */
export function offsetAt(time: number, zone: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    FIXED_ZONE.exec(zone) ?? FIXED_ZONE.exec(intlName(time, zone, 'en-US', 'longOffset')) ?? []
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds))
}

/** The moment at which a zone's clocks show `local`. */
export const momentOf = (local: number, zone: string): number => local - offsetAt(local - offsetAt(local, zone), zone)

function zoneName(time: number, zone: string, style: 'short' | 'long'): string {
  if (FIXED_ZONE.test(zone)) {
    const offset = offsetAt(time, zone)
    if (offset) return `GMT${offsetText(offset, ':')}`
    if (zone === 'GMT') return style === 'short' ? 'GMT' : 'Greenwich Mean Time'
    return style === 'short' ? 'UTC' : 'Coordinated Universal Time'
  }
  for (const locale of LOCALES) {
    const name = intlName(time, zone, locale, style)
    if (/^[A-Za-z ]+$/.test(name)) return name
  }
  return `GMT${offsetText(offsetAt(time, zone), ':')}`
}

const MOST_FORMATTERS = 200
const formatters = new Map<string, Intl.DateTimeFormat>()

function intlName(
  time: number,
  timeZone: string,
  locale: string,
  timeZoneName: 'short' | 'long' | 'longOffset',
): string {
  const key = `${locale} ${timeZoneName} ${timeZone}`
  spend(STEPS_PER_FORMATTER / 10)
  if (!formatters.has(key)) {
    spend(STEPS_PER_FORMATTER)
    if (formatters.size >= MOST_FORMATTERS) formatters.clear()
    try {
      formatters.set(key, new Intl.DateTimeFormat(locale, { timeZone, timeZoneName }))
    } catch {
      throw new RangeError(`there is no time zone ${quoted(timeZone)}`)
    }
  }
  const parts = formatters.get(key)?.formatToParts(time)
  return parts?.find(({ type }) => type === 'timeZoneName')?.value ?? ''
}
