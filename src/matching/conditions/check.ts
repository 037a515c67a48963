// Judges one value, or its absence, by one check.

import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { counted } from '../../base/words.ts'
import type { Check, Condition } from '../../contract/condition.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { NONE } from '../../contract/interaction.ts'
import { isArray, isObject, type Json, keysOf, stringifyJson } from '../../syntax/json/value.ts'
import { candidatesIn, formatJsonPath, scalarText, selectJson } from '../../syntax/json-path/select.ts'
import { filterOf, isDefinite, isFilter } from '../../syntax/json-path/syntax.ts'
import { ANY } from '../../syntax/json-path/value-path.ts'
import { nodeText, selectXml } from '../../syntax/x-path/select.ts'
import { compareBinary } from '../bodies/binary.ts'
import { type Payload, Unreadable } from '../bodies/payload.ts'
import { Findings } from '../findings.ts'
import { MISSING, UNEXPECTED } from '../names.ts'
import { ruleFault } from '../rules.ts'
import { scopeOf } from '../scope.ts'
import { type Difference, expectedBy, filterDifference, forbiddenBy, withoutFlag } from './difference.ts'
import { compareEqualJson } from './json-equality.ts'
import { payloadIn, spacedXml, textIn, type Value, valuesOf } from './subject.ts'
import { compareEqualXml } from './xml-equality.ts'

/** Empty when the check passes. */
export type Differences = readonly Difference[]

type CheckOf<Is extends Check['is']> = Check & { readonly is: Is }

const NOTHING_THERE: Differences = [{ expected: null, actual: null, reason: MISSING }]

export function conditionDifferences({ subject, check, count }: Condition, request: ActualRequest): Differences {
  const values = valuesOf(subject, request)
  if (count === undefined || values.length === count) return ofAny(check, values)
  return [{ expected: count, actual: values.length, reason: `has ${counted(values.length, 'value')}, not ${count}` }]
}

const ofAny = (check: Check, values: readonly Value[]): Differences =>
  values.length ? fewest(values, (value) => differences(check, value)) : differences(check, undefined)

/** Those of the closest among alternatives. */
function fewest<Item>(items: readonly Item[], judge: (item: Item) => Differences): Differences {
  let best: Differences | undefined
  for (const item of items) {
    const found = judge(item)
    if (!found.length) return found
    if (!best || found.length < best.length) best = found
  }
  return best ?? NOTHING_THERE
}

export function differences(check: Check, value: Value | undefined): Differences {
  spend(8)
  const fails = (reason: string): Differences => [
    { expected: expectedBy(check), actual: value === undefined ? null : textIn(value), reason },
  ]
  if (check.is === 'absent') return value === undefined ? NONE : fails(UNEXPECTED)
  if (check.is === 'not') return differences(check.check, value).length ? NONE : fails(forbiddenBy(check.check))
  if ('checks' in check) {
    const judge = (one: Check): Differences => differences(one, value)
    return check.is === 'and' ? check.checks.flatMap(judge) : fewest(check.checks, judge)
  }
  if (value === undefined) return check.is === 'jsonPath' && check.check?.is === 'absent' ? NONE : fails(MISSING)
  if (check.is === 'rule') {
    const text = textIn(value)
    spend(text.length >> 4)
    const fault = ruleFault(check.rule, text, check.rule.match === 'equality' ? check.example : undefined, true)
    return fault === undefined ? NONE : fails(withoutFlag(fault))
  }
  const payload = payloadIn(value)
  if (check.is === 'bytes') return within((found) => compareBinary(found, check.bytes, payload, scopeOf(NONE)))
  if (check.is === 'xml') return within((found) => compareEqualXml(found, check, payload))
  if (check.is === 'xPath') return xPathDifferences(check, payload) ?? fails('is not valid XML')
  if ('conditions' in check) return partDifferences(check, payload)
  const json = payload.json()
  if (json instanceof Unreadable) return fails(json.reason)
  if (check.is === 'jsonPath') return jsonPathDifferences(check, json)
  return within((found) => {
    found.textual = false
    compareEqualJson(found, check.json, json, check)
  })
}

function within(compare: (found: Findings) => void): Differences {
  const found = new Findings(false)
  found.enter('body')
  compare(found)
  return found.mismatches ?? NONE
}

const placed = (path: string, found: Differences): Differences => found.map((one) => ({ ...one, path }))

function jsonPathDifferences({ path, check }: CheckOf<'jsonPath'>, json: Json): Differences {
  const values = selectJson(json, path)
  const whole = isDefinite(path) ? values[0] : values
  if (check) {
    const isWhole = isObject(whole) || (isArray(whole) && check.is === 'json')
    const texts = isWhole ? [stringifyJson(whole)] : isArray(whole) ? whole.map(scalarText) : scalarTexts(whole)
    const found = texts.length || check.is === 'absent' ? ofAny(check, texts) : NOTHING_THERE
    return found.length ? placed(formatJsonPath(path), found) : NONE
  }
  const isEmpty = isArray(whole) ? whole.length === 0 : isObject(whole) ? keysOf(whole).length === 0 : whole == null
  if (!isEmpty) return NONE
  const last = path.at(-1)
  const filter = filterOf(last)
  const isItself = filter !== undefined && !isFilter(last)
  const base = filter ? path.slice(0, -1) : path
  const [holder] = selectJson(json, base)
  const candidate = isItself ? holder : candidatesIn(holder ?? null)[0]
  if (filter && candidate !== undefined) {
    return [filterDifference(filter, candidate, isArray(holder) && !isItself ? [...base, ANY] : base, json)]
  }
  const reason = holder === undefined ? MISSING : filter ? 'holds nothing that meets the condition' : 'is empty'
  return [{ path: formatJsonPath(base), expected: null, actual: holder ?? null, reason }]
}

const scalarTexts = (value: Json | undefined): readonly string[] => (value == null ? NONE : [scalarText(value)])

function xPathDifferences({ path, check }: CheckOf<'xPath'>, payload: Payload): Differences | undefined {
  const root = spacedXml(payload)
  if (!root) return undefined
  const nodes = selectXml(root, path)
  if (!nodes.length)
    return [{ path: path.source, expected: check ? expectedBy(check) : null, actual: null, reason: MISSING }]
  return check ? placed(path.source, ofAny(check, nodes.map(nodeText))) : NONE
}

const partsOf = memo((payload: Payload): readonly ActualRequest[] | Unreadable => {
  if (!/^\s*multipart\//i.test(payload.contentType ?? '')) return new Unreadable('is not multipart')
  const parts = payload.parts()
  if (parts instanceof Unreadable) return parts
  const blank = { method: '', path: '', rawPath: '', query: new Map<string, string[]>() }
  return parts.map(({ headers, bytes }) => ({ ...blank, header: (name: string) => headers.get(name), body: bytes }))
})

function partDifferences({ is, conditions }: CheckOf<'somePart' | 'everyPart'>, payload: Payload): Differences {
  const parts = partsOf(payload)
  if (parts instanceof Unreadable) return [{ expected: null, actual: payload.text(), reason: parts.reason }]
  const judge = (part: ActualRequest): Differences => conditions.flatMap((one) => conditionDifferences(one, part))
  if (is === 'everyPart' && parts.length) return parts.flatMap(judge)
  const naming = conditions.find(({ subject }) => subject.of === 'partName')
  if (!naming) return fewest(parts, judge)
  const named = parts.filter((part) => !conditionDifferences(naming, part).length)
  return placed(formatJsonPath([String(expectedBy(naming.check))]), fewest(named, judge))
}
