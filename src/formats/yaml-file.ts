import { LimitError } from '../base/limits.ts'
import type { Json } from '../syntax/json/value.ts'
import { YamlSyntaxError } from '../syntax/yaml/events.ts'
import { parseYaml, type YamlOptions } from '../syntax/yaml/parse.ts'
import { ContractError } from './place.ts'

/** A file's documents. Throws `ContractError`. */
export function readYaml(text: string, options: YamlOptions): Json[] {
  try {
    return parseYaml(text, options)
  } catch (error) {
    if (error instanceof YamlSyntaxError) throw new ContractError(error.place, error.message)
    throw error instanceof LimitError ? new ContractError('', error.message) : error
  }
}
