// Reads the moment that a text names.
import { spend } from '../../base/budget.ts'
import { daysInMonth, MONTHS } from './calendar.ts'
import { datePattern, type Letters } from './pattern.ts'
import { momentOf } from './simple-format.ts'

export interface Moment {
  readonly time: number
  /** The zone or offset that the text names, if any. */
  readonly zone: string | undefined
}

const LONGEST = 200
const ZONE = /Z|(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?|[A-Za-z]+(?:\/[\w-]+){0,2}/y

/** Undefined when the text does not fit the Java pattern. Throws `RangeError` for a pattern or zone that is not known. */
export function parseMoment(format: string, text: string): Moment | undefined {
  const pattern = datePattern(format)
  if ('fault' in pattern) throw new RangeError(`the format is invalid: ${pattern.fault}`)
  if (text.length > LONGEST) return undefined
  spend(20 * format.length)
  const fields = new Map<string, string>()
  const read = (section: typeof pattern, from: number): number | undefined => {
    let at: number | undefined = from
    for (const piece of section) {
      if (at === undefined) break
      if (typeof piece === 'string') at = text.startsWith(piece, at) ? at + piece.length : undefined
      else if ('optional' in piece) at = read(piece.optional, at) ?? at
      else {
        const [letter, form] = formOf(piece)
        form.lastIndex = at
        const value = form.exec(text)?.[0]
        if (value !== undefined) fields.set(letter, value)
        at = value === undefined ? undefined : form.lastIndex
      }
    }
    return at
  }
  return read(pattern, 0) === text.length ? momentFrom(fields) : undefined
}

/** The letter that a field is kept under, and what its text looks like. */
function formOf({ letter, count }: Letters): [string, RegExp] {
  if ('XxZzVO'.includes(letter)) return ['z', ZONE]
  if (letter === 'y' || letter === 'u') return ['y', count === 2 ? /\d\d/y : /\d{4}/y]
  if (letter === 'S') return [letter, /\d{1,9}/y]
  if (letter === 'E' || letter === 'a' || (letter === 'M' && count > 2)) return [letter, /[A-Za-z]+/y]
  if ('MdHhms'.includes(letter)) return [letter, count === 1 ? /\d\d?/y : /\d\d/y]
  throw new RangeError(`the letter ${letter} of the format cannot be read`)
}

function momentFrom(fields: ReadonlyMap<string, string>): Moment | undefined {
  const number = (letter: string, absent = 0): number => Number(fields.get(letter) ?? absent)
  const year = number('y', Number.NaN) + (fields.get('y')?.length === 2 ? 2000 : 0)
  const month =
    number('M', 1) || MONTHS.findIndex((name) => [name, name.slice(0, 3)].includes(fields.get('M') ?? '')) + 1
  const [day, minute, second] = [number('d', 1), number('m'), number('s')]
  const hour = fields.has('h') ? (number('h') % 12) + (fields.get('a') === 'PM' ? 12 : 0) : number('H')
  const isDay = year >= 100 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)
  if (!isDay || hour > 23 || minute > 59 || second > 59) return undefined
  const milliseconds = Number((fields.get('S') ?? '').padEnd(3, '0').slice(0, 3))
  const zone = fields.get('z')
  return { time: momentOf(Date.UTC(year, month - 1, day, hour, minute, second, milliseconds), zone ?? 'UTC'), zone }
}
