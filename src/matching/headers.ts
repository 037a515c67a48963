import { lacksExample } from '../contract/generator.ts'
import type { Field } from '../contract/interaction.ts'
import { FRAMING } from '../syntax/http/header-text.ts'
import { splitAtCommas } from '../syntax/http/header-values.ts'
import { parseMediaType } from '../syntax/http/media-type.ts'
import { absenceOf, compareCookies, isCookieHeader } from './cookies.ts'
import type { Findings } from './findings.ts'
import { type HeaderExample, headerExample, valuesIn } from './header-example.ts'
import { MISSING } from './names.ts'
import { DIFFERS, differenceOf, type Fault, isBounded } from './rules.ts'
import { scopeOf } from './scope.ts'
import { compareValue, compareWithoutExample } from './values.ts'

/** HTTP allows these only once, so a comma in them never starts another line. */
const SINGLE =
  /^(?:(?:proxy-)?authorization|content-(?:type|disposition|location|range)|date|etag|expires|host|if-(?:un)?modified-since|last-modified|location|origin|referer|retry-after|user-agent)$/

const JOINED_WORDS = /^[^\s,"]+(?:, [^\s,"]+)+$/
/** A regex that starts with `.*`, or has a comma outside `{1,3}`, expects other text beside the value. */
const ALLOWS_NEIGHBOURS = /^\^?\(?\.\*|,(?!\d*\})/

/** Whether a header of the contract must be there. */
export const isCompared = (header: Field): boolean => !FRAMING.has(headerExample(header).key) && !lacksExample(header)

/** Compares the headers that the contract names; others are always allowed. */
export function compareHeaders(
  found: Findings,
  expected: readonly Field[],
  actual: { header(name: string): string | undefined },
): void {
  for (const header of expected) {
    const example = headerExample(header)
    if (FRAMING.has(example.key)) continue
    found.enter('header', header.name)
    const line = actual.header(example.key)?.trim()
    const hasCookies = isCookieHeader(example.key)
    if (lacksExample(header)) compareWithoutExample(found, line === undefined ? [] : [line], scopeOf(header.rules))
    else if (line === undefined) found.mismatch(example.line, null, hasCookies ? absenceOf(example) : MISSING)
    else if (!hasCookies || scopeOf(header.rules).rules.some(isBounded)) compareHeader(found, header, example, line)
    else if (header.rules.length === 0) compareCookies(found, example, line)
    else compareCookies(found, example, line, (into, one) => compareHeader(into, header, example, one))
  }
}

function compareHeader(found: Findings, header: Field, example: HeaderExample, line: string): void {
  const scope = scopeOf(header.rules)
  const fault = line === example.line ? undefined : lineFault(example.key, example.line, line)
  if (fault === undefined && !scope.rules.some(isBounded)) found.equal++
  else if (fault !== undefined && header.rules.length === 0) found.mismatch(example.line, line, fault)
  else {
    const asLine = (one: string): void => compareValue(found, example.line, one, scope.child(0))
    const { key, items, pieces, rulesAreFor } = example
    if (rulesAreFor !== 'items' && !isRepeated(example, line) && found.attempt(() => asLine(line))) return
    if (rulesAreFor !== 'line') {
      const width = pieces % items.length === 0 ? pieces / items.length : 1
      compareValue(found, items, fault === undefined ? items : valuesIn(key, line, width), scope)
    } else if (SINGLE.test(key) || scope.child(0).has('equality')) asLine(line)
    // Repeated lines arrive joined, so each is taken to have as many commas as the example.
    else for (const one of valuesIn(key, line, pieces)) asLine(one)
  }
}

/** Several words where the contract knows only of one are taken for several lines, lest one's `.*` cover the next. */
function isRepeated({ line: wanted, rulesAreFor, regexes }: HeaderExample, line: string): boolean {
  const isOneWord = rulesAreFor === 'line' && /^[^\s,]+$/.test(wanted)
  return isOneWord && JOINED_WORDS.test(line) && regexes.some((regex) => !ALLOWS_NEIGHBOURS.test(regex))
}

/** Why two header lines do not mean the same; undefined when they do. `name` is in lower case. */
export function lineFault(name: string, expected: string, actual: string): Fault {
  const [wanted, given] = [itemsOf(expected), itemsOf(actual)]
  if (name === 'content-type' && wanted.length === 1 && given.length === 1) return mediaTypeFault(expected, actual)
  const same = (item: string, at: number): boolean =>
    item === given[at] ||
    (name === 'accept' && item.includes('/') && mediaTypeFault(item, given[at] as string) === undefined)
  return wanted.length === given.length && wanted.every(same) ? undefined : differenceOf(expected, actual)
}

/** The actual type may have more parameters, and each multipart body has a boundary of its own. */
function mediaTypeFault(expected: string, actual: string): Fault {
  const [wanted, given] = [parseMediaType(expected), parseMediaType(actual)]
  if (wanted.essence !== given.essence) return DIFFERS
  for (const [name, value] of wanted.parameters) {
    const other = given.parameters.get(name)
    if (other === undefined) return `lacks the parameter ${name}`
    if (name !== 'boundary' && other.toLowerCase() !== value.toLowerCase()) return `has another ${name}`
  }
  return undefined
}

const itemsOf = (line: string): string[] => splitAtCommas(line).map((item) => item.trim())
