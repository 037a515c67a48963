// WireMock's equalToJson: JsonUnit's options and placeholders, around the usual comparison of values.

import { spend } from '../../base/budget.ts'
import { counted } from '../../base/words.ts'
import type { Check } from '../../contract/condition.ts'
import { NONE } from '../../contract/interaction.ts'
import { field, isArray, isObject, type Json, type JsonObject, keysOf } from '../../syntax/json/value.ts'
import type { Findings } from '../findings.ts'
import { missingReason, UNEXPECTED } from '../names.ts'
import { Pairing } from '../pairing.ts'
import { ruleFault } from '../rules.ts'
import { scopeOf } from '../scope.ts'
import { compareValue } from '../values.ts'

type Options = Pick<Extract<Check, { is: 'json' }>, 'extraElements' | 'anyOrder'>

/** The placeholders that are understood, each with a value that passes for it. */
export const PLACEHOLDERS: ReadonlyMap<string, Json> = new Map<string, Json>([
  ['any-string', 'text'],
  ['any-number', 1],
  ['any-boolean', true],
  ['ignore', 'anything'],
  ['ignore-element', 'anything'],
  ['regex', 'text'],
])

/** The name of the placeholder that a value is, and the text after it. */
export function placeholderOf(value: Json | undefined): readonly [name: string, rest: string] | undefined {
  const match = typeof value === 'string' ? /^[$#]\{json-unit\.([^}]*)\}(.*)$/s.exec(value) : null
  return match ? [match[1] as string, match[2] as string] : undefined
}

export function compareEqualJson(found: Findings, wanted: Json, actual: Json, options: Options): void {
  const placeholder = placeholderOf(wanted)
  if (placeholder) {
    const fault = placeholderFault(placeholder, actual)
    if (fault !== undefined) found.mismatch(wanted, actual, fault)
  } else if (isArray(wanted) && isArray(actual)) compareArrays(found, wanted, actual, options)
  else if (isObject(wanted) && isObject(actual)) compareObjects(found, wanted, actual, options)
  else compareValue(found, wanted, actual, scopeOf(NONE))
}

function placeholderFault([name, regex]: readonly [string, string], actual: Json): string | undefined {
  if (name.startsWith('ignore')) return undefined
  const fault = ruleFault({ match: 'type' }, actual, PLACEHOLDERS.get(name), false)
  return fault ?? (name === 'regex' ? ruleFault({ match: 'regex', regex }, actual, undefined, false) : undefined)
}

function compareAt(found: Findings, step: string | number, wanted: Json, actual: Json, options: Options): void {
  found.steps.push(step)
  compareEqualJson(found, wanted, actual, options)
  found.steps.pop()
}

function compareObjects(found: Findings, wanted: JsonObject, actual: JsonObject, options: Options): void {
  spend(8 * (keysOf(actual).length + keysOf(wanted).length))
  const unexpected = keysOf(actual).filter((key) => field(wanted, key) === undefined)
  for (const key of keysOf(wanted)) {
    if (found.done) return
    const [example, value] = [wanted[key] as Json, field(actual, key)]
    if (value !== undefined) compareAt(found, key, example, value, options)
    else if (placeholderOf(example)?.[0] !== 'ignore-element') {
      found.mismatchAt(key, example, null, missingReason(key, unexpected))
    }
  }
  if (!options.extraElements) for (const key of unexpected) found.mismatchAt(key, null, actual[key] as Json, UNEXPECTED)
}

function compareArrays(found: Findings, wanted: readonly Json[], actual: readonly Json[], options: Options): void {
  if (options.extraElements ? actual.length < wanted.length : actual.length !== wanted.length) {
    found.mismatch(wanted, actual, `has ${counted(actual.length, 'item')}, not ${wanted.length}`)
  } else if (options.anyOrder) {
    const pairing = new Pairing()
    const candidates = [...actual.keys()]
    const lone = wanted.findIndex((example, index) => {
      const accepts = (at: number): boolean =>
        found.attempt(() => compareEqualJson(found, example, actual[at] as Json, options))
      return !pairing.add({ candidates, likely: index, accepts })
    })
    if (lone < 0) return
    found.mismatch(wanted[lone] as Json, actual, `contains no item like the example at index ${lone}`)
  } else {
    for (const [at, example] of wanted.entries())
      if (!found.done) compareAt(found, at, example, actual[at] as Json, options)
  }
}
