import { quoted } from '../../base/words.ts'
import { DAY_MILLISECONDS, daysInMonth } from '../../syntax/dates/calendar.ts'
import { parseMoment } from '../../syntax/dates/parse-moment.ts'
import { formatInZone, momentOf, offsetAt } from '../../syntax/dates/simple-format.ts'
import { HostValue, type Value } from '../../syntax/handlebars/value.ts'
import { type Family, fail, option, required, type Use, wholeNumber } from './arguments.ts'

const ISO = "yyyy-MM-dd'T'HH:mm:ssXXX"
const USUAL_FORMATS = ["yyyy-MM-dd'T'HH:mm[:ss[.S]]XXX['['VV']']", '[EEE, ]d MMM yyyy HH:mm[:ss] z']
const MILLISECONDS = new Map([
  ['seconds', 1000],
  ['minutes', 60_000],
  ['hours', 3_600_000],
  ['days', DAY_MILLISECONDS],
])

/** A date, which prints in its format and zone. */
export class Moment extends HostValue {
  readonly time: number
  readonly zone: string | undefined
  private readonly format: string

  constructor(time: number, zone: string | undefined, format = ISO) {
    super()
    this.time = time
    this.zone = zone
    this.format = format
  }

  text(): string {
    if (this.format === 'epoch') return String(this.time)
    if (this.format === 'unix') return String(Math.trunc(this.time / 1000))
    return formatInZone(this.format, this.time, this.zone ?? 'UTC')
  }
}

/** In UTC, whatever the date's zone. A day that the month lacks becomes its last. */
function shifted(time: number, offset: string): number {
  if (offset.toLowerCase() === 'now') return time
  const [, amount, unit = ''] = /^(?:\S+ )?([+-]?\d{1,10}) (\w+)$/.exec(offset.toLowerCase()) ?? []
  const length = MILLISECONDS.get(unit)
  if (length) return time + Number(amount) * length
  if (unit !== 'months' && unit !== 'years') {
    fail(`the offset ${quoted(offset)} is no number of seconds, minutes, hours, days, months or years`)
  }
  const date = new Date(time)
  const day = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + Number(amount) * (unit === 'years' ? 12 : 1), 1)
  return date.setUTCDate(Math.min(day, daysInMonth(date.getUTCFullYear(), date.getUTCMonth() + 1)))
}

const adjusted = (use: Use, time: number, zone: string | undefined): Moment =>
  new Moment(shifted(time, option(use, 'offset') ?? 'now'), zone, option(use, 'format'))

const now = (use: Use): Value => adjusted(use, use.host.now(), option(use, 'timezone'))

/** As in WireMock, a date that is given keeps its own zone. */
function date(use: Use): Value {
  const [given] = use.params
  if (given instanceof Moment) return adjusted(use, given.time, given.zone)
  return given == null ? now(use) : fail('its value is no date; read a text with parseDate first')
}

function parseDate(use: Use): Value {
  const text = required(use.params[0], 'its value')
  const format = option(use, 'format')
  const unit = { unix: 1000, epoch: 1 }[format?.toLowerCase() as string]
  if (typeof unit === 'number') return new Moment(wholeNumber(text, 'its value') * unit, undefined)
  for (const one of format ? [format] : USUAL_FORMATS) {
    const found = parseMoment(one, text)
    if (found) return new Moment(found.time, found.zone)
  }
  return fail(`its value is no date in ${format ? `the format ${quoted(format)}` : 'ISO 8601 or RFC 1123 with a zone'}`)
}

type Fields = readonly [year: number, month: number, day: number, hour: number, minute: number]

const TRUNCATIONS: Readonly<Record<string, (fields: Fields) => number>> = {
  'first second of minute': (fields) => Date.UTC(...fields),
  'first minute of hour': ([year, month, day, hour]) => Date.UTC(year, month, day, hour),
  'first hour of day': ([year, month, day]) => Date.UTC(year, month, day),
  'first day of month': ([year, month]) => Date.UTC(year, month),
  'first day of next month': ([year, month]) => Date.UTC(year, month + 1),
  'last day of month': ([year, month]) => Date.UTC(year, month + 1, 0),
  'first day of year': ([year]) => Date.UTC(year, 0),
  'first day of next year': ([year]) => Date.UTC(year + 1, 0),
  'last day of year': ([year]) => Date.UTC(year, 11, 31),
}

function truncateDate({ params: [given, how] }: Use): Value {
  if (!(given instanceof Moment)) return fail('its value is no date')
  const name = required(how, 'its truncation').toLowerCase().replaceAll('_', ' ')
  const truncate = Object.hasOwn(TRUNCATIONS, name) ? TRUNCATIONS[name] : undefined
  if (!truncate) return fail(`there is no truncation ${quoted(name)}`)
  const zone = given.zone ?? 'UTC'
  const local = new Date(given.time + offsetAt(given.time, zone))
  const day = [local.getUTCFullYear(), local.getUTCMonth(), local.getUTCDate()] as const
  return new Moment(momentOf(truncate([...day, local.getUTCHours(), local.getUTCMinutes()]), zone), zone)
}

export const DATES: Family = { now, date, parseDate, truncateDate }
