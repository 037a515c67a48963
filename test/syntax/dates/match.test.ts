import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { formatDate } from '../../../src/syntax/dates/format.ts'
import { datePatternFault, matchesDate } from '../../../src/syntax/dates/match.ts'
import { fuzz } from '../../support/fuzz.ts'

describe('a Java date pattern', () => {
  it.each([
    [
      'yyyy-MM-dd',
      ['2024-02-29', '2024-2-9'],
      ['2023-02-29', '1900-02-29', '2024-13-01', '2024-04-31', '12024-01-01', ''],
    ],
    ['dd/MM', ['29/02'], ['30/02', '00/01', '01/01 ']],
    ['yyyy-DDD', ['2024-366'], ['2023-366']],
    ['yyyyMMddHHmmss', ['20240229235959'], ['20240230235959', '202402292359590']],
    ['Hmm', ['930', '1930'], ['2430', '960']],
    ['h:mm a', ['12:08 PM', '1:00 am'], ['13:08 PM', '0:08 AM', '1:00']],
    ['EEE, d MMM yyyy HH:mm:ss z', ['Tue, 3 Jun 2008 11:05:30 GMT'], ['Tue, 31 Jun 2008 11:05:30 GMT']],
    ['EEEE MMMM', ['Sunday March'], ['Sun March', 'Sunday Mar']],
    ["hh 'o''clock', ''yy", ["09 o'clock, '24"], ['09 oclock, 24']],
    ['HH:mm[:ss[.SSS]]', ['10:00', '10:00:01', '10:00:01.250'], ['10:00:', '10:00.250', '10:00:01.2500']],
    ['[yyyy-MM-dd][dd/MM/yyyy]', ['2024-01-31', '31/01/2024'], ['31/02/2024']],
    ['X', ['Z', '+02', '-0930'], ['+02:00', '+19']],
    ['XXX', ['Z', '+14:00'], ['+0200', '+02:60']],
    ['xx', ['+0000'], ['Z']],
    ['Z', ['-0800'], ['Z', '-08:00']],
    ['ZZ', ['-0800', '-08:00'], ['-08']],
    ['O', ['GMT', 'GMT+8', 'UTC-9:30'], ['+8']],
    ['z', ['PST', 'AEST', 'GMT+01:00'], ['QQQ', 'pst']],
    ['zzzz', ['Pacific Standard Time'], ['Pacific']],
    ["'['VV']'", ['[Europe/Warsaw]', '[America/Port-au-Prince]', '[Etc/GMT+5]', '[UTC]', '[Z]'], ['[Europe/Atlantis]']],
    ["YYYY-'W'ww-u", ['2001-W27-3'], ['2001-W54-3', '2001-W27-8']],
    ['MMM ppd', ['Jan  5', 'Jan 15'], ['Jan   5']],
    ['QQQ G', ['Q3 AD'], ['Q5 AD']],
  ])('%s', (format, good, bad) => {
    expect([...good, ...bad].filter((text) => matchesDate('datetime', format, text))).toEqual(good)
  })

  it.each([
    ['yyyy-MM-ddTHH', /T is not a pattern letter/],
    ["yyyy 'at", /never closed/],
    ['HH]', /no \[/],
    ['pp', /pad letter/],
    ['['.repeat(5000), /longer than/],
  ])('names the fault of an invalid one (%#)', (format, fault) => {
    expect(datePatternFault(format)).toMatch(fault)
    expect(matchesDate('date', format, format)).toBe(false)
  })

  it('does not backtrack through optional sections', () => {
    expect(matchesDate('date', `${'[s]'.repeat(300)}!`, '1'.repeat(1_000_000))).toBe(false)
  })

  it('never throws', () => {
    const format = fc.string({ unit: fc.constantFrom(..."GuyYDMLdQwWEeFaBhKkHmsSAnNVvzOXxZpT'[]-:. 1") })
    fuzz(
      fc.property(format, fc.string(), (format, text) => {
        expect(typeof matchesDate('date', format, text)).toBe('boolean')
        expect(formatDate('date', format, new Date(0)) === undefined).toBe(datePatternFault(format) !== undefined)
      }),
    )
  })
})

describe('without a pattern', () => {
  it.each([
    ['date', ['2024-02-29'], ['2023-02-29', '2024-02-29T00:00:00Z', '29/02/2024']],
    ['time', ['23:59:59', '10:15', '10:15:30.5+01:00'], ['24:00:00', '10']],
    ['datetime', ['2024-02-29T10:15:30Z', '2024-02-29T10:15:30.123456'], ['2024-02-30T10:15:30Z', '2024-02-29']],
  ])('a %s is ISO 8601', (kind, good, bad) => {
    expect([...good, ...bad].filter((text) => matchesDate(kind, undefined, text))).toEqual(good)
  })
})

describe('formatting', () => {
  it.each([
    [undefined, '2021-01-03T15:04:05Z'],
    ['EEE, dd MMM yyyy HH:mm:ss Z', 'Sun, 03 Jan 2021 15:04:05 +0000'],
    ['EEEE MMMM d yy h:mm a', 'Sunday January 3 21 3:04 PM'],
    ['s.S s.SSS s.SSSSSS xxx', '5.0 5.067 5.067000 +00:00'],
    ["YYYY-'W'ww-e", '2020-W53-7'],
    ['YYYY-MM-dd', '2021-01-03'],
    ['DDD QQQ[ ppd]', '003 Q1  3'],
  ])('%s', (format, text) => {
    expect(formatDate('datetime', format, new Date('2021-01-03T15:04:05.067Z'))).toBe(text)
  })

  it('writes only what the same pattern accepts', () => {
    const run = fc.tuple(fc.constantFrom(...'GyYDMLQqwWEecFaBhKkHmsSAnNVvzOXxZ'), fc.integer({ min: 1, max: 6 }))
    const date = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-01-01'), noInvalidDate: true })
    fuzz(
      fc.property(fc.array(run, { minLength: 1 }), date, (runs, date) => {
        const format = `dd|${runs.map(([letter, count]) => letter.repeat(count)).join('|')}`
        expect(matchesDate('datetime', format, formatDate('datetime', format, date))).toBe(true)
      }),
    )
  })
})
