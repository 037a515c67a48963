// Helpers that change or search a text.
import { spend } from '../../base/budget.ts'
import { cut } from '../../base/words.ts'
import { checkLength, isTruthy, joined, printed, type Value } from '../../syntax/handlebars/value.ts'
import { matchesIn } from '../../syntax/regex/find.ts'
import {
  type Family,
  fail,
  givenOrKept,
  option,
  required,
  subjectOf,
  trimmed,
  type Use,
  wholeNumber,
} from './arguments.ts'
import { Several } from './values.ts'

/** An empty, false or missing value gives the second parameter, as in Handlebars.java, whatever that stands for. */
const onText =
  (change: (text: string, use: Use) => string) =>
  (use: Use): Value => {
    const [value, fallback] = use.params
    if (!isTruthy(value)) return fallback == null ? undefined : printed(fallback)
    const text = printed(value)
    spend(text.length)
    return change(text, use)
  }

function replaced(text: string, target: string, replacement: string): string {
  const pieces = target ? text.split(target) : ['', ...text, '']
  return joined(pieces, (piece) => piece, replacement)
}

function substring(text: string, { params }: Use): string {
  const start = wholeNumber(params[1], 'its start')
  const end = wholeNumber(params[2] ?? text.length, 'its end')
  const isInside = start >= 0 && start <= end && end <= text.length
  return isInside ? text.slice(start, end) : fail(`${start} to ${end} lies outside a text of ${text.length} characters`)
}

function abbreviate(text: string, { params }: Use): string {
  const width = wholeNumber(params[1], 'its width')
  if (width < 4) fail('its width must be at least 4')
  return text.length > width ? `${text.slice(0, width - 3)}...` : text
}

function sizeOf({ hash }: Use): number {
  const size = wholeNumber(hash.get('size'), 'size')
  checkLength(size)
  return size
}

const upper = (text: string): string => text.toUpperCase()

function regexExtract(use: Use): Value {
  const [value, pattern, name] = use.params
  const regex = required(pattern, 'its regex')
  const groups: Value[] = []
  for (const match of matchesIn(regex, required(value, 'its value'))) {
    if (name === undefined) return match.text
    groups.push(...match.groups)
  }
  if (groups.length) return givenOrKept(use, name, new Several(groups))
  return use.hash.get('default') ?? fail(`nothing matches ${cut(regex)}, and there is no default`)
}

export const TEXT: Family = {
  trim: (use) => trimmed(subjectOf(use)),
  lower: onText((text) => text.toLowerCase()),
  upper: onText(upper),
  capitalizeFirst: onText((text) => text.replace(/^./u, upper)),
  capitalize: onText((text, { hash }) => (hash.get('fully') ? text.toLowerCase() : text).replace(/(?<!\S)\S/gu, upper)),
  replace: onText((text, { params }) =>
    replaced(text, required(params[1], 'the text to replace'), required(params[2], 'the replacement')),
  ),
  cut: ({ params: [value, target] }) => (isTruthy(value) ? replaced(printed(value), printed(target ?? ' '), '') : ''),
  substring: onText(substring),
  abbreviate: onText(abbreviate),
  ljust: onText((text, use) => text.padEnd(sizeOf(use), option(use, 'pad') || ' ')),
  rjust: onText((text, use) => text.padStart(sizeOf(use), option(use, 'pad') || ' ')),
  slugify: onText((text) =>
    text
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\s]/gu, '')
      .replace(/\s/g, '-'),
  ),
  defaultIfEmpty: ({ params: [value, fallback] }) => (isTruthy(value) ? printed(value) : (fallback ?? '')),
  regexExtract,
}
