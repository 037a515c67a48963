// Values that suit a format or the name of a field. Addresses and numbers are those set aside for documentation.
const DATE_TIME = '2025-01-15T09:30:00Z'
const UUID = '3fa85f64-5717-4562-b3fc-2c963f66afa6'
const ADDRESS = 'https://example.com/path'
const EMAIL = 'user@example.com'

const BY_FORMAT: ReadonlyMap<unknown, string> = new Map(
  Object.entries({
    date: DATE_TIME.slice(0, 10),
    time: DATE_TIME.slice(11),
    'date-time': DATE_TIME,
    'date-time-rfc-2822': 'Wed, 15 Jan 2025 09:30:00 +0000',
    'http-date': 'Wed, 15 Jan 2025 09:30:00 GMT',
    duration: 'P1D',
    uuid: UUID,
    guid: UUID,
    email: EMAIL,
    'idn-email': EMAIL,
    hostname: 'example.com',
    'idn-hostname': 'example.com',
    ipv4: '192.0.2.1',
    ipv6: '2001:db8::1',
    uri: ADDRESS,
    url: ADDRESS,
    iri: ADDRESS,
    'uri-reference': ADDRESS,
    'iri-reference': ADDRESS,
    'uri-template': `${ADDRESS}/{id}`,
    'json-pointer': '/path',
    'relative-json-pointer': '0/path',
    regex: '^[a-z]+$',
    byte: 'ZXhhbXBsZQ==',
    base64: 'ZXhhbXBsZQ==',
    binary: 'example',
    int32: '1',
    int64: '1',
    uint64: '1',
    decimal: '10.50',
    currency: 'USD',
    'phone-number': '+12025550100',
  }),
)

/** The first row that matches a name's words wins. */
const TEXT_BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/\be ?mail( address)?$/, EMAIL],
  [/\b(url|uri|href|link|website|homepage)$/, ADDRESS],
  [/\b(uuid|guid)$/, UUID],
  [/\b(at|timestamp|date ?time|time|created|updated|modified|expires)$/, DATE_TIME],
  [/\b(date|birthday)$|^date\b/, DATE_TIME.slice(0, 10)],
  [/\b(phone|telephone|mobile|fax)( number)?$/, '+12025550100'],
  [/\b(first|given) ?name$/, 'Alex'],
  [/\b(last|family|sur) ?name$/, 'Doe'],
  [/\b(user ?name|login)$/, 'user1'],
  [/\b(full|display|holder) ?name$/, 'Alex Doe'],
  [/\bfile ?name$/, 'example.txt'],
  [/\b(host ?name|host|domain)$/, 'example.com'],
  [/\bip( address)?$/, '192.0.2.1'],
  [/\bcountry( code)?$/, 'US'],
  [/\bcurrency( code)?$/, 'USD'],
  [/\blocale$/, 'en-US'],
  [/\b(language|lang)( code)?$/, 'en'],
  [/\b(time ?zone|tz)$/, 'UTC'],
  [/\bcity$/, 'Springfield'],
  [/\b(street|address)( line)?( ?\d)?$/, '1 Main Street'],
  [/\b(zip|postal|post) ?code$|\bzip$/, '12345'],
  [/\b(content|mime|media) ?type$/, 'text/plain'],
  [/\bcolou?r$/, '#336699'],
  [/\bversion$/, '1.0.0'],
  [/\b(amount|price|total|balance)$/, '10.50'],
  [/\bstatus$/, 'active'],
  [/\b(id|number|code)$/, '1001'],
]

const NUMBER_BY_NAME: readonly (readonly [RegExp, number])[] = [
  [/\b(at|timestamp|time|ts|created|updated)$/, Date.parse(DATE_TIME) / 1000],
  [/\byear$/, 2025],
  [/\bage$/, 30],
  [/\b(lat|latitude)$/, 51.5],
  [/\b(lon|lng|longitude)$/, -0.12],
  [/\b(amount|price|balance|cost)$/, 10.5],
  [/\b(percent|percentage)$/, 50],
  [/\b(limit|page size|per page)$/, 20],
  [/\boffset$/, 0],
  [/\bport$/, 8080],
  [/\b(width|height)$/, 100],
]

/** `first name` for `firstName`, `first_name` and `FirstName`. */
const wordsOf = (name: string): string =>
  name
    .slice(0, 100)
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase()

export const textForFormat = (format: unknown): string | undefined => BY_FORMAT.get(format)

export function textForName(name: string): string {
  const words = wordsOf(name)
  return TEXT_BY_NAME.find(([pattern]) => pattern.test(words))?.[1] ?? `Example ${words || 'text'}`
}

export const numberForName = (name: string): number =>
  NUMBER_BY_NAME.find(([pattern]) => pattern.test(wordsOf(name)))?.[1] ?? 1

/** A flag that reports trouble is off. */
export const booleanForName = (name: string): boolean =>
  !/\b(errors?|deleted|disabled|archived|failed|locked|has more)$/.test(wordsOf(name))
