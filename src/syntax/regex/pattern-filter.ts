import { messageOf } from '../../base/log.ts'
import { UsageError } from '../../base/usage-error.ts'
import { compileRegex } from './regex.ts'

/** Whether any of the regexes is found in a text. Without one, every text passes. An error names `flag`. */
export function patternFilter(sources: readonly string[] | undefined, flag: string): (text: string) => boolean {
  try {
    const regexes = (sources ?? []).map((source) => compileRegex(source))
    return (text) => !regexes.length || regexes.some((regex) => regex.finds(text))
  } catch (error) {
    throw new UsageError(`--${flag} is not a valid regex: ${messageOf(error)}`)
  }
}
