import { BudgetError, withBudget } from '../base/budget.ts'
import { undefinedOn } from '../base/undefined-on.ts'
import { NONE } from '../contract/interaction.ts'
import { tryCompileRegex } from '../syntax/regex/regex.ts'

/** What a regex's groups capture, from group 1 on. None if it is invalid, does not match or takes too much work. */
export function captures(regex: string, text: string): readonly (string | undefined)[] {
  if (!regex.includes('(')) return NONE
  return undefinedOn([BudgetError], () => withBudget(() => tryCompileRegex(regex)?.groups(text))) ?? NONE
}
