// The walk over a value and its example, shared by JSON bodies, metadata, headers, queries and forms.

import { spend } from '../base/budget.ts'
import { counted } from '../base/words.ts'
import type { Rule } from '../contract/rule.ts'
import { sameJson } from '../syntax/json/equality.ts'
import { field, isArray, isObject, type Json, type JsonObject, keysOf } from '../syntax/json/value.ts'
import { compareContained } from './contains.ts'
import type { Findings } from './findings.ts'
import { missingReason, UNEXPECTED } from './names.ts'
import { combinedFault, differenceOf, isBounded, ruleFault, sizeFault } from './rules.ts'
import type { Scope } from './scope.ts'
import { compareUnordered } from './unordered.ts'

/** Compares a value with its example, under the rules of its scope. */
export function compareValue(found: Findings, example: Json, actual: Json, scope: Scope): void {
  spend(4)
  if (isArray(example) && isArray(actual)) compareArray(found, example, actual, scope)
  else if (isObject(example) && isObject(actual)) compareObject(found, example, actual, scope)
  else if (!isArray(example) && !isObject(example)) compareScalar(found, example, actual, scope)
  else if (actual !== null || !scope.ownRule('null')) found.mismatch(example, actual, differenceOf(example, actual))
}

function compareScalar(found: Findings, example: Json, actual: Json, scope: Scope): void {
  if (sameJson(example, actual)) {
    found.equal++
    return
  }
  if (scope.rules.length === 0) {
    found.mismatch(example, actual, differenceOf(example, actual))
    return
  }
  const fault = combinedFault(scope, (rule) => ruleFault(rule, actual, example, found.textual))
  if (fault !== undefined) found.mismatch(example, actual, fault)
  else if (!isArray(actual) && !isObject(actual)) found.departure(example, actual)
}

/** An empty example leaves nothing to compare with, yet rules written for its values still hold. */
function compareMember(
  found: Findings,
  step: string | number,
  example: Json | undefined,
  actual: Json,
  scope: Scope,
): void {
  found.steps.push(step)
  if (example !== undefined) compareValue(found, example, actual, scope)
  else if (scope.own) {
    const fault = combinedFault(scope, (rule) => ruleFault(rule, actual, undefined, found.textual))
    if (fault !== undefined) found.mismatch(null, actual, fault)
  }
  found.steps.pop()
}

/** Judges the values of a header or parameter that has no example. Without a rule, any will do. */
export function compareWithoutExample(found: Findings, values: readonly string[], scope: Scope): void {
  for (const [at, value] of values.entries()) {
    const fault = combinedFault(scope.child(at), (rule) => ruleFault(rule, value, undefined, true))
    if (fault !== undefined) found.mismatch(null, value, fault)
  }
}

/** Reports a size outside the scope's bounds. Only `notEmpty` cascades. */
export function checkSize(
  found: Findings,
  example: Json,
  actual: Json,
  size: number,
  noun: string,
  scope: Scope,
): void {
  if (!scope.own && size > 0) return
  const fault = combinedFault(scope, (rule) => {
    if (rule.match === 'notEmpty') return sameJson(example, actual) ? undefined : sizeFault(rule, size, noun)
    // "Or null" must not excuse a collection from the bounds beside it.
    if (rule.match === 'null' && scope.combine === 'OR' && (scope.has('type') || scope.has('notEmpty')))
      return 'is not null'
    return scope.own ? sizeFault(rule, size, noun) : undefined
  })
  if (fault !== undefined) found.mismatch(example, actual, fault)
}

function hasFixedLength({ rules, combine, own }: Scope): boolean {
  const fixes = (rule: Rule): boolean =>
    rule.match === 'equality' || (rule.match === 'ignoreOrder' && !(own && (rule.min ?? rule.max) !== undefined))
  return rules.every((rule) => fixes(rule) || rule.match === 'null') || (combine === 'AND' && rules.some(fixes))
}

function compareArray(found: Findings, example: readonly Json[], actual: readonly Json[], scope: Scope): void {
  const noun = found.textual ? 'value' : 'item'
  const fixed = hasFixedLength(scope)
  if (!fixed) checkSize(found, example, actual, actual.length, noun, scope)
  else if (actual.length !== example.length) {
    found.mismatch(example, actual, `has ${counted(actual.length, noun)}, not ${example.length}`)
  }
  if (scope.has('ignoreOrder') && !(scope.combine === 'OR' && scope.has('type')) && !sameJson(example, actual)) {
    if (!found.done) compareUnordered(found, example, actual, scope, compareMember)
    return
  }
  const contains = scope.ownRule('arrayContains')
  if (contains) {
    const byItems = (): void => compareItems(found, example, actual, scope, actual.length)
    const alone = scope.rules.length === 1
    if (!alone && scope.combine === 'OR' && found.attempt(byItems)) return
    compareContained(found, example, actual, contains, compareValue)
    if (!scope.has('eachValue') || scope.combine === 'OR') return
  }
  compareItems(found, example, actual, scope, fixed ? Math.min(example.length, actual.length) : actual.length)
}

function compareItems(
  found: Findings,
  example: readonly Json[],
  actual: readonly Json[],
  scope: Scope,
  count: number,
): void {
  for (let at = 0; at < count && !found.done; at++) {
    compareMember(found, at, example[at < example.length ? at : 0], actual[at] as Json, scope.child(at))
  }
}

const isMap = (scope: Scope): boolean =>
  Boolean(scope.ownRule('values') || scope.ownRule('eachValue') || scope.ownRule('eachKey'))

/** Older libraries write an array's bounds on its items. Bounds that an object's fixed keys break are such. */
export function countsKeys(example: JsonObject, scope: Scope): boolean {
  if (!scope.own || isMap(scope)) return true
  return !scope.rules.some((rule) => isBounded(rule) && sizeFault(rule, keysOf(example).length, 'key') !== undefined)
}

function compareObject(found: Findings, example: JsonObject, actual: JsonObject, scope: Scope): void {
  const keys = keysOf(actual)
  spend(8 * keys.length)
  if (scope.rules.length > 0 && countsKeys(example, scope)) checkSize(found, example, actual, keys.length, 'key', scope)
  if (isMap(scope)) {
    compareEntries(found, example, actual, scope)
    return
  }
  const unexpected = keys.filter((key) => field(example, key) === undefined)
  for (const key of keysOf(example)) {
    if (found.done) return
    const value = field(actual, key)
    if (value === undefined) found.mismatchAt(key, example[key] as Json, null, missingReason(key, unexpected))
    else compareMember(found, key, example[key], value, scope.child(key))
  }
  if (found.extraKeys && !scope.has('equality')) return
  for (const key of unexpected) {
    if (found.done) return
    found.mismatchAt(key, null, actual[key] as Json, UNEXPECTED)
  }
}

/** An object used as a map: its keys are free, or bound only by `eachKey`. */
function compareEntries(found: Findings, example: JsonObject, actual: JsonObject, scope: Scope): void {
  const [firstKey] = keysOf(example)
  const first = firstKey === undefined ? undefined : example[firstKey]
  const keyRules = scope.ownRule('eachKey')?.rules
  const checksValues = scope.has('values') || scope.has('eachValue')
  for (const key of keysOf(actual)) {
    if (found.done) return
    const own = field(example, key)
    if (keyRules && own === undefined) {
      const fault = combinedFault({ rules: keyRules, combine: 'AND' }, (rule) => ruleFault(rule, key, firstKey, true))
      if (fault !== undefined) found.mismatchAt(key, firstKey ?? null, key, `is a key that ${fault}`)
    }
    const inner = scope.child(key)
    if (own !== undefined || checksValues || inner.own) {
      compareMember(found, key, own === undefined ? first : own, actual[key] as Json, inner)
    }
  }
}
