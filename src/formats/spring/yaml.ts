import type { Json } from '../../syntax/json/value.ts'
import { mostNodesIn } from '../../syntax/yaml/node-count.ts'
import { yaml11Scalar } from '../../syntax/yaml/scalars.ts'
import { checkInteractionCount } from '../json-file.ts'
import { checkLimit } from '../place.ts'
import { checkRequestBodies } from './request-size.ts'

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
