import fc from 'fast-check'
import { expect, it } from 'vitest'
import { parseDateExpression } from '../../../src/syntax/dates/expression.ts'
import { fuzz } from '../../support/fuzz.ts'

const WEDNESDAY = Date.parse('2024-01-31T09:20Z')

it.each([
  ['date', '', '2024-01-31T09:20'],
  ['date', 'tomorrow+2 weeks - 1 day', '2024-02-14T09:20'],
  ['date', '+ 1 month', '2024-02-29T09:20'],
  ['date', 'next month + 1 year', '2025-02-28T09:20'],
  ['date', 'last fortnight', '2024-01-17T09:20'],
  ['date', 'next wed', '2024-02-07T09:20'],
  ['date', 'next mon', '2024-02-05T09:20'],
  ['date', 'last thurs', '2024-01-25T09:20'],
  ['date', 'next january', '2025-01-01T09:20'],
  ['date', 'last Sep + 3 days', '2023-09-04T09:20'],
  ['time', 'midnight - 90 seconds', '2024-01-30T23:58:30'],
  ['time', "3 o'clock", '2024-01-31T15:00'],
  ['time', "3 o'clock am + 5 milliseconds", '2024-01-31T03:00:00.005'],
  ['time', "12 o'clock pm", '2024-01-31T12:00'],
  ['time', 'last hour', '2024-01-31T08:20'],
  ['datetime', 'yesterday @ noon + 1 minute', '2024-01-30T12:01'],
  ['datetime', '@ next hour', '2024-01-31T10:20'],
  ['datetime', '+ 2 hours', '2024-01-31T11:20'],
])('works out the %s "%s"', (kind, expression, moment) => {
  expect(new Date(parseDateExpression(kind, expression)(WEDNESDAY))).toEqual(new Date(`${moment}Z`))
})

it.each(['soon', 'today +', '+ 1 eon', 'next constructor', "@ 13 o'clock", 'today @ noon @ noon'])(
  'refuses "%s"',
  (text) => {
    expect(parseDateExpression('datetime', text)).toBeUndefined()
  },
)

it('gives a number or refuses, whatever the words', () => {
  const word = fc.constantFrom(
    ..."next last + - @ 1 99999999999999999999 days month may noon o'clock pm hour".split(' '),
  )
  fuzz(
    fc.property(fc.array(word), (words) => {
      expect(typeof (parseDateExpression('datetime', words.join(' '))?.(WEDNESDAY) ?? 0)).toBe('number')
    }),
  )
})
