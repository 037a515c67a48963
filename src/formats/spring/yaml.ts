import { isArray, isObject, type Json } from '../../syntax/json/value.ts'
import { mostNodesIn } from '../../syntax/yaml/node-count.ts'
import { yaml11Scalar } from '../../syntax/yaml/scalars.ts'
import { checkInteractionCount } from '../json-file.ts'
import { checkLimit } from '../place.ts'

/** A file's documents, with plain scalars read as Spring's parser reads them. Throws `ContractError`. */
export async function readDocuments(text: string): Promise<Json[]> {
  checkLimit('yamlNodes', mostNodesIn(text), 'The number of its keys and values')
  const { readYaml } = await import('../yaml-file.ts')
  const documents = readYaml(text, { scalar: yaml11Scalar })
  const contracts = documents.flat()
  checkInteractionCount(contracts.length)
  checkRequestBodies(contracts)
  return documents
}

/** Each value of a request's body becomes a check of its own, which takes far more memory than the value. */
function checkRequestBodies(contracts: readonly Json[]): void {
  const bodies = contracts.map((one) => (isObject(one) && isObject(one.request) ? (one.request.body ?? null) : null))
  checkLimit('yamlRequestValues', scalarsIn(bodies), 'The number of values in its request bodies')
}

/** An empty list or map counts as one. */
function scalarsIn(value: Json): number {
  const members = isArray(value) ? value : isObject(value) ? Object.values(value) : []
  return members.reduce<number>((count, member) => count + scalarsIn(member), 0) || 1
}
