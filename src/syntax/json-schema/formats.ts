// The values of `format` that are checked. Any other only describes.
import { daysInMonth } from '../dates/calendar.ts'
import { type JsonNumber, numberOf } from '../json/value.ts'

interface TextFormat {
  /** As in "is not a date". */
  readonly noun: string
  holds(text: string): boolean
}

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/
const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i
const DURATION = /^P(?:\d+W|(?!$)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+(?:[.,]\d+)?S)?)?)$/
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i
const LABEL = /^(?!-)[a-z\d-]{1,63}(?<!-)$/i
const OCTET = /^(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/
const MAILBOX = /^(?:(?!\.|.*\.\.)[\w.!#$%&'*+/=?^`{|}~-]+(?<!\.)|"(?:[ !#-[\]-~]|\\[ -~])*")$/
const SCHEME = /^[a-z][a-z\d+.-]*:/i
const NOT_IN_A_URI = /[^\w.~:/?#[\]@!$&'()*+,;=%-]|%(?![\da-f]{2})/i
const MINUTES_A_DAY = 1_440

function isDate(text: string): boolean {
  const [, year = 0, month = 0, day = 0] = (DATE.exec(text) ?? []).map(Number)
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)
}

function isTime(text: string): boolean {
  const [found, hour, minute, second, sign, zoneHour = 0, zoneMinute = 0] = TIME.exec(text) ?? []
  if (second !== '60') return found !== undefined
  // A leap second ends a day in UTC.
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute))
  return (Number(hour) * 60 + Number(minute) - offset + 1) % MINUTES_A_DAY === 0
}

const isDateTime = (text: string): boolean =>
  isDate(text.slice(0, 10)) && /[Tt]/.test(text.charAt(10)) && isTime(text.slice(11))

const isHostname = (text: string): boolean => text.length <= 253 && text.split('.').every((label) => LABEL.test(label))

function isIpv4(text: string): boolean {
  const octets = text.split('.', 5)
  return octets.length === 4 && octets.every((octet) => OCTET.test(octet))
}

const isIpv6 = (text: string): boolean => /^[\da-f:.]{2,45}$/i.test(text) && URL.canParse(`http://[${text}]`)

function isEmail(text: string): boolean {
  const at = text.lastIndexOf('@')
  if (at < 1 || text.length > 320 || !MAILBOX.test(text.slice(0, at))) return false
  const [, ipv6, ipv4] = /@\[(?:IPv6:(.*)|(.*))\]$/.exec(text) ?? []
  if (ipv6 !== undefined) return isIpv6(ipv6)
  return ipv4 === undefined ? isHostname(text.slice(at + 1)) : isIpv4(ipv4)
}

const isUriReference = (text: string): boolean =>
  !NOT_IN_A_URI.test(text) && text.indexOf('#') === text.lastIndexOf('#')

const isBase64 = (text: string): boolean => text.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(text.replace(/==?$/, ''))

export const TEXT_FORMATS: ReadonlyMap<unknown, TextFormat> = new Map<string, TextFormat>([
  ['date', { noun: 'a date such as 2030-01-31', holds: isDate }],
  ['time', { noun: 'a time such as 09:30:00Z', holds: isTime }],
  ['date-time', { noun: 'a date and time such as 2030-01-31T09:30:00Z', holds: isDateTime }],
  ['duration', { noun: 'a duration such as P1DT12H', holds: (text) => DURATION.test(text) }],
  ['uuid', { noun: 'a UUID', holds: (text) => UUID.test(text) }],
  ['email', { noun: 'an email address', holds: isEmail }],
  ['hostname', { noun: 'a host name', holds: isHostname }],
  ['ipv4', { noun: 'an IPv4 address', holds: isIpv4 }],
  ['ipv6', { noun: 'an IPv6 address', holds: isIpv6 }],
  ['uri', { noun: 'an absolute URI', holds: (text) => SCHEME.test(text) && isUriReference(text) }],
  ['uri-reference', { noun: 'a URI', holds: isUriReference }],
  ['json-pointer', { noun: 'a JSON pointer', holds: (text) => !/^[^/]|~(?![01])/.test(text) }],
  ['byte', { noun: 'base64', holds: (text) => isBase64(text.replace(/\r?\n/g, '')) }],
])

/** The least and the greatest whole number of a format. */
export const INTEGER_FORMATS: ReadonlyMap<unknown, readonly [JsonNumber, JsonNumber]> = new Map([
  ['int32', [-(2 ** 31), 2 ** 31 - 1]],
  ['int64', [numberOf('-9223372036854775808'), numberOf('9223372036854775807')]],
])
