// Pact's relative dates, such as `next monday + 2 weeks @ noon - 5 minutes`, worked out in UTC.
import { DAY_MILLISECONDS as DAY, daysInMonth, MONTHS, WEEKDAYS, weekdayOf } from './calendar.ts'
import type { DateKind } from './match.ts'

/** Takes one moment to another, both in milliseconds. */
export type Move = (time: number) => number

interface Grammar {
  readonly base: (words: string) => Move | undefined
  readonly by: (amount: number, unit: string) => Move | undefined
}

const HOUR = 3_600_000
const lookUp = <Value>(table: Record<string, Value>, key: string): Value | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined
const plus = (length: number | undefined, amount = 1): Move | undefined =>
  length === undefined ? undefined : (time): number => time + amount * length

const DATE: Grammar = {
  base(words): Move | undefined {
    const [, direction, name = ''] = /^(next|last) ([a-z]+)$/.exec(words) ?? []
    if (!direction) return plus(lookUp({ '': 0, now: 0, today: 0, yesterday: -DAY, tomorrow: DAY }, words))
    const sign = direction === 'next' ? 1 : -1
    const named = (full: string): boolean => name.length >= 3 && full.toLowerCase().startsWith(name)
    if (WEEKDAYS.some(named)) return toWeekday(WEEKDAYS.findIndex(named) + 1, sign)
    return MONTHS.some(named) ? toMonth(MONTHS.findIndex(named), sign) : DATE.by(sign, name)
  },
  by(amount, unit): Move | undefined {
    if (unit === 'month' || unit === 'year') return (time) => addMonths(time, unit === 'year' ? amount * 12 : amount)
    return plus(lookUp({ day: DAY, week: 7 * DAY, fortnight: 14 * DAY }, unit), amount)
  },
}

const TIME: Grammar = {
  base(words): Move | undefined {
    if (words === '' || words === 'now') return plus(0)
    if (words === 'midnight' || words === 'noon') return (time) => atHour(time, words === 'noon' ? 12 : 0)
    const [, direction, unit = ''] = /^(next|last) ([a-z]+)$/.exec(words) ?? []
    if (direction) return TIME.by(direction === 'next' ? 1 : -1, unit)
    const [, hour, half] = /^(0?[1-9]|1[0-2]) ?o'clock(?: ?(am|pm))?$/.exec(words) ?? []
    return hour ? oClock(Number(hour), half) : undefined
  },
  by: (amount, unit) => plus(lookUp({ hour: HOUR, minute: 60_000, second: 1000, millisecond: 1 }, unit), amount),
}

/** Undefined when the expression is not in the grammar. */
export function parseDateExpression(kind: DateKind, expression: string): Move | undefined {
  const [first = '', second, ...more] = expression.toLowerCase().replace(/\s+/g, ' ').split('@')
  if (more.length > 0) return undefined
  if (second !== undefined) return inTurn([parse(DATE, first), parse(TIME, second)])
  return kind === 'time'
    ? parse(TIME, first)
    : (parse(DATE, first) ?? (kind === 'date' ? undefined : parse(TIME, first)))
}

function parse(grammar: Grammar, text: string): Move | undefined {
  const [base = '', ...offsets] = ` ${text}`.split(/(?=[+-])/).map((piece) => piece.trim())
  const moves = offsets.map((offset) => {
    const [, sign, digits, unit] = /^([+-]) ?(\d+) ?([a-z]+?)s?$/.exec(offset) ?? []
    return unit ? grammar.by(Number(`${sign}${digits}`), unit) : undefined
  })
  return inTurn([grammar.base(base), ...moves])
}

function inTurn(moves: readonly (Move | undefined)[]): Move | undefined {
  return moves.every((move) => move !== undefined)
    ? (start): number => moves.reduce((time, move) => move(time), start)
    : undefined
}

const atHour = (time: number, hour: number): number => new Date(time).setUTCHours(hour, 0, 0, 0)

/** As in Pact's core: `12 o'clock am` is noon, and a bare hour falls in the other half of the same day. */
function oClock(hour: number, half: string | undefined): Move {
  return (time) => {
    const afternoon = half ? half === 'pm' : new Date(time).getUTCHours() < 12
    return atHour(time, afternoon && hour < 12 ? hour + 12 : hour)
  }
}

/** A day that the new month lacks becomes its last day. */
function addMonths(time: number, months: number): number {
  const date = new Date(time)
  const day = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + months, 1)
  return date.setUTCDate(Math.min(day, daysInMonth(date.getUTCFullYear(), date.getUTCMonth() + 1)))
}

/** The steps, at least one, that lead around a cycle from one position to another in the given direction. */
const stepsAround = (cycle: number, from: number, to: number, sign: number): number =>
  sign * (((to - from) * sign + cycle) % cycle || cycle)

function toWeekday(weekday: number, sign: number): Move {
  return (time) => time + stepsAround(7, weekdayOf(new Date(time)), weekday, sign) * DAY
}

function toMonth(month: number, sign: number): Move {
  return (time) => {
    const date = new Date(time)
    return date.setUTCMonth(date.getUTCMonth() + stepsAround(12, date.getUTCMonth(), month, sign), 1)
  }
}
