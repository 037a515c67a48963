import { messageOf } from '../../base/log.ts'
import { compileRegex } from '../../syntax/regex/regex.ts'
import { type Input, UsageError } from './command.ts'

/** Whether any regex given by a repeatable flag is found in a text. Without the flag, every text passes. */
export function patternFilter({ all }: Input, flag: string): (text: string) => boolean {
  try {
    const regexes = all(flag).map((source) => compileRegex(source))
    return (text) => !regexes.length || regexes.some((regex) => regex.finds(text))
  } catch (error) {
    throw new UsageError(`--${flag} is not a valid regex: ${messageOf(error)}`)
  }
}
