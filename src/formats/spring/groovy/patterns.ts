// The regexes that the DSL knows by name, each with an example of the type that Spring would make up.
import { numberOf } from '../../../syntax/json/value.ts'
import { PREDEFINED } from '../regexes.ts'
import type { Pattern, Scalar } from './values.ts'

const known = (name: string): string => PREDEFINED.get(name) as string

const ROWS: readonly (readonly [names: string, regex: string, example: Scalar])[] = [
  ['anyAlphaUnicode onlyAlphaUnicode', known('only_alpha_unicode'), 'example'],
  ['anyAlphaNumeric alphaNumeric', String.raw`[a-zA-Z\d]+`, 'example1'],
  ['anyNumber number', known('number'), 1],
  ['anyInteger anInteger', String.raw`-?\d+`, 1],
  ['anyPositiveInt positiveInt', String.raw`[1-9]\d*`, 1],
  ['anyDouble aDouble', known('any_double'), numberOf('1.5')],
  ['anyHex', String.raw`[a-fA-F\d]+`, 'c0ffee'],
  ['aBoolean anyBoolean', known('any_boolean'), true],
  ['anyIpAddress ipAddress', known('ip_address'), '192.0.2.1'],
  ['anyHostname hostname', known('hostname'), 'https://example.com'],
  ['anyEmail email', known('email'), 'someone@example.com'],
  ['anyUrl url', known('url'), 'https://example.com'],
  ['anyHttpsUrl httpsUrl', `(?=https://)${known('url')}`, 'https://example.com'],
  ['anyUuid uuid', known('uuid'), '5f0c1d9e-7b3a-4c62-9e48-2a6d8b1f3c70'],
  ['anyDate isoDate', known('iso_date'), '2020-01-31'],
  ['anyDateTime isoDateTime', known('iso_date_time'), '2020-01-31T12:30:45'],
  ['anyTime isoTime', known('iso_time'), '12:30:45'],
  ['anyIso8601WithOffset iso8601WithOffset', known('iso_8601_with_offset'), '2020-01-31T12:30:45.123Z'],
  ['anyNonBlankString nonBlank', known('non_blank'), 'example'],
  ['anyNonEmptyString nonEmpty', known('non_empty'), 'example'],
]

export const NAMED_PATTERNS: ReadonlyMap<string, Pattern> = new Map(
  ROWS.flatMap(([names, regex, example]) => {
    const type = typeof example === 'string' ? 'string' : typeof example === 'boolean' ? 'boolean' : 'number'
    return names.split(' ').map((name) => [name, { is: 'regex', regex, type, example }] as const)
  }),
)
