import { memo } from '../base/memo.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import type { Part } from '../contract/interaction.ts'
import type { Rule } from '../contract/rule.ts'
import { encodePath } from '../syntax/http/url.ts'
import { combinedFault, differenceOf, type Fault, regexFault, regexOf, ruleFault } from './rules.ts'
import { scopeOf } from './scope.ts'

/** Why a path is not the expected one; undefined when it is, or when its rules allow it. */
export function pathFault(expected: Part<string>, { path, rawPath }: Pick<ActualRequest, 'path' | 'rawPath'>): Fault {
  if (path === expected.value) return undefined
  const scope = scopeOf(expected.rules)
  if (scope.rules.length > 0) return combinedFault(scope, (rule) => pathRuleFault(rule, expected, path, rawPath))
  const onlySlash = `${path}/` === expected.value || path === `${expected.value}/`
  if (onlySlash) return 'differs only in the slash at its end'
  const onlyDoubled = path.includes('//') && path.replace(/\/+/g, '/') === expected.value
  return onlyDoubled ? 'differs only in a doubled slash' : differenceOf(expected.value, path)
}

function pathRuleFault(rule: Rule, expected: Part<string>, path: string, rawPath: string): Fault {
  if (rule.match !== 'regex') return ruleFault(rule, path, expected.value, true)
  if (regexOf(rule)?.matches(path)) return undefined
  // A second leading slash must not pass for the one that the regex asks for.
  const spellings = path.startsWith('//') ? [path, rawPath] : spellingsOf(path, rawPath)
  return regexFault(rule, spellings, exampleSpellings(expected))
}

/** A regex may be written for the decoded or the encoded path, with or without the leading slash. */
const spellingsOf = (path: string, rawPath: string): string[] =>
  path === rawPath ? [path, path.slice(1)] : [path, path.slice(1), rawPath, rawPath.slice(1)]

/** Every spelling of the example that a path regex may have been written for. */
export const exampleSpellings: (path: Part<string>) => readonly string[] = memo(({ value }) =>
  spellingsOf(value, encodePath(value)),
)
