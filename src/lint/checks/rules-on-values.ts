// Checks the rules of one value against that value's own example.

import { spend } from '../../base/budget.ts'
import type { WarningKind } from '../../base/warning-kinds.ts'
import { cut } from '../../base/words.ts'
import type { Part } from '../../contract/interaction.ts'
import type { Rule } from '../../contract/rule.ts'
import { exampleSpellings } from '../../matching/path.ts'
import { combinedFault, regexFault, regexOf, ruleFault, sizeFault } from '../../matching/rules.ts'
import { type Scope, scopeOf } from '../../matching/scope.ts'
import { countsKeys } from '../../matching/values.ts'
import { datePatternFault } from '../../syntax/dates/match.ts'
import { entriesOf, field, isArray, isObject, type Json, textOf } from '../../syntax/json/value.ts'
import { ANY, type ValuePath } from '../../syntax/json-path/value-path.ts'
import { compileRegex, RegexSyntaxError } from '../../syntax/regex/regex.ts'

/** A warning that has no place yet. */
interface Flaw {
  readonly kind: WarningKind
  readonly message: string
}

export type Warn = (path: ValuePath, flaw: Flaw) => void

export const POINTS_AT_NOTHING: Flaw = {
  kind: 'unused-rule',
  message: 'a rule points at nothing in the example, so it has no effect',
}

/** Warns of rules that are broken, that point at nothing, or that the example itself does not satisfy. */
export function auditValue({ value, rules }: Omit<Part<Json>, 'generators'>, textual: boolean, warn: Warn): void {
  if (rules.length === 0) return
  for (const placed of rules) {
    auditRules(placed.rules, placed.path, warn)
    if (!reaches(value, placed.path, 0)) warn(placed.path, POINTS_AT_NOTHING)
  }
  // One warning for a rule, however many values it covers.
  const warned = new Set<readonly Rule[]>()
  const visit = (example: Json, scope: Scope, path: ValuePath): void => {
    const flaw = warned.has(scope.rules) ? undefined : exampleProblem(example, scope, textual)
    if (flaw) {
      warned.add(scope.rules)
      warn(path, flaw)
    }
    const contains = scope.ownRule('arrayContains')
    if (contains && isArray(example)) {
      for (const { index, rules } of contains.variants) {
        const item = example[index]
        if (item === undefined)
          warn(path, { kind: 'broken-rule', message: `arrayContains names index ${index}, which the example lacks` })
        else auditValue({ value: item, rules }, textual, (inner, found) => warn([...path, index, ...inner], found))
      }
    }
    const members = isArray(example) ? example.entries() : isObject(example) ? entriesOf(example) : []
    for (const [step, member] of members) visit(member, scope.child(step), [...path, step])
  }
  visit(value, scopeOf(rules), [])
}

/** As `auditValue`, for a path in all its spellings. */
export function auditPath(path: Part<string>, warn: Warn): void {
  if (path.rules.length === 0) return
  const scope = scopeOf(path.rules)
  auditRules(scope.rules, [], warn)
  const flaw = scalarProblem(path.value, exampleSpellings(path), scope, true)
  if (flaw) warn([], flaw)
}

/** Warns of regexes and date patterns that do not compile. */
export function auditRules(rules: readonly Rule[], path: ValuePath, warn: Warn): void {
  for (const rule of rules) {
    const fault = compileFault(rule)
    if (fault !== undefined) warn(path, { kind: 'broken-rule', message: `${fault}; only the example matches` })
    if (rule.match === 'eachKey' || rule.match === 'eachValue') auditRules(rule.rules, path, warn)
  }
}

function compileFault(rule: Rule): string | undefined {
  if ('format' in rule && rule.format) {
    const fault = datePatternFault(rule.format)
    return fault && `the date pattern ${cut(rule.format)} is invalid: ${fault}`
  }
  if (rule.match !== 'regex' || regexOf(rule)) return undefined
  try {
    compileRegex(rule.regex)
    return undefined
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error
    return `the regex ${cut(rule.regex)} does not compile: ${cut(error.message)}`
  }
}

/** An empty example may stand for a collection with anything in it, and an index may lie past the example's end. */
function reaches(value: Json | undefined, path: ValuePath, depth: number): boolean {
  spend(4)
  const step = path[depth]
  if (value === undefined || step === undefined) return value !== undefined
  if (step === ANY) {
    const members = isArray(value) ? value : isObject(value) ? Object.values(value) : undefined
    // Many libraries write "every field of each item" whatever the items are.
    if (!members) return depth === path.length - 1 && path[depth - 1] === ANY
    return members.length === 0 || members.some((member) => reaches(member, path, depth + 1))
  }
  if (isObject(value)) return reaches(field(value, String(step)), path, depth + 1)
  if (!isArray(value) || !/^\d+$/.test(String(step))) return false
  return reaches(value[Number(step) < value.length ? Number(step) : 0], path, depth + 1)
}

function exampleProblem(example: Json, scope: Scope, textual: boolean): Flaw | undefined {
  if (scope.rules.length === 0) return undefined
  if (!isArray(example) && !isObject(example)) return scalarProblem(example, [textOf(example)], scope, textual)
  if (!scope.own) return undefined
  const keys = isObject(example) ? Object.keys(example) : undefined
  const [size, noun] = keys ? [keys.length, 'key'] : [(example as readonly Json[]).length, 'item']
  const fault = combinedFault(scope, (rule) => sizeFault(rule, size, noun))
  if (isObject(example) && !countsKeys(example, scope))
    return {
      kind: 'example-breaks-rule',
      message: `its own example ${fault ?? 'breaks its bounds'}, so they have no effect`,
    }
  if (fault !== undefined) return { kind: 'example-out-of-bounds', message: `its own example ${fault}` }
  const keyRules = { rules: scope.ownRule('eachKey')?.rules ?? [], combine: 'AND' } as const
  const problems = keys?.map((key) => scalarProblem(key, [key], keyRules, true))
  return problems?.find((problem) => problem !== undefined)
}

function scalarProblem(
  example: Json,
  spellings: readonly string[],
  scope: Pick<Scope, 'rules' | 'combine'>,
  textual: boolean,
): Flaw | undefined {
  const fault = combinedFault(scope, (rule) => {
    if (compileFault(rule) !== undefined) return undefined
    return rule.match === 'regex' ? regexFault(rule, spellings, spellings) : ruleFault(rule, example, example, textual)
  })
  const shown = cut(typeof example === 'string' ? JSON.stringify(example) : textOf(example))
  if (fault !== undefined)
    return { kind: 'example-breaks-rule', message: `its own example ${shown} ${fault}, and is accepted all the same` }
  for (const rule of scope.rules) {
    const regex = rule.match === 'regex' ? regexOf(rule) : undefined
    if (rule.match !== 'regex' || !regex || spellings.some((text) => regex.matches(text))) continue
    if (!spellings.some((text) => regex.finds(text))) continue
    const message = `the regex ${cut(rule.regex)} matches only part of its example ${shown}, so any value that contains a match is accepted`
    return { kind: 'partial-regex', message }
  }
  return undefined
}
