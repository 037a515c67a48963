import { LIMITS, LimitError } from '../../base/limits.ts'
import { isArray, isObject, type Json } from '../../syntax/json/value.ts'
import { checkNodeCount } from '../../syntax/yaml/node-count.ts'
import { yaml11Scalar } from '../../syntax/yaml/scalars.ts'
import { checkInteractionCount } from '../json-file.ts'
import { ContractError } from '../place.ts'

/** A file's documents, with plain scalars read as Spring's parser reads them. Throws `ContractError`. */
export async function parseYaml(text: string): Promise<Json[]> {
  checkNodeCount(text)
  const { readYaml } = await import('../../syntax/yaml/read-yaml.ts')
  const documents = readYaml(text, { scalar: yaml11Scalar })
  const contracts = documents.flat()
  checkInteractionCount(contracts.length)
  checkRequestBodies(contracts)
  return documents
}

/** Each value of a request's body becomes a check of its own, which takes far more memory than the value. */
function checkRequestBodies(contracts: readonly Json[]): void {
  const bodies = contracts.map((one) => (isObject(one) && isObject(one.request) ? (one.request.body ?? null) : null))
  if (scalarsIn(bodies) > LIMITS.yamlRequestValues)
    throw new ContractError(
      '',
      new LimitError('yamlRequestValues', 'The number of values in its request bodies').message,
    )
}

/** An empty list or map counts as one. */
function scalarsIn(value: Json): number {
  const members = isArray(value) ? value : isObject(value) ? Object.values(value) : []
  return members.reduce<number>((count, member) => count + scalarsIn(member), 0) || 1
}
