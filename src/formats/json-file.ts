import type { Json } from '../contract/json.ts'
import { LimitError } from '../contract/limits.ts'
import { JsonSyntaxError, parseJson } from '../contract/parse-json.ts'
import { ContractError } from './place.ts'

/** A file's JSON, without loss. Its size is bounded already, so its number of values is not. */
export function exactJson(text: string): Json {
  try {
    return parseJson(text, Number.POSITIVE_INFINITY)
  } catch (error) {
    if (error instanceof LimitError) throw new ContractError('', error.message)
    if (!(error instanceof JsonSyntaxError)) throw error
    if (!text.trim()) throw new ContractError('', 'the file is empty')
    throw new ContractError(error.place, `not valid JSON: ${error.reason}`)
  }
}

/** Several times faster, but rounds numbers and reorders integer-like keys. */
export function roughJson(text: string): Json {
  try {
    return JSON.parse(text)
  } catch {
    return exactJson(text)
  }
}
