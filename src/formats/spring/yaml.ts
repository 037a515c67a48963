import type { Json } from '../../contract/json.ts'
import { checkNodeCount } from '../yaml/node-count.ts'
import { yaml11Scalar } from '../yaml/scalars.ts'

/** A file's documents, with plain scalars read as Spring's parser reads them. Throws `ContractError`. */
export async function parseYaml(text: string): Promise<Json[]> {
  checkNodeCount(text)
  const { readYaml } = await import('../yaml/read-yaml.ts')
  return readYaml(text, { scalar: yaml11Scalar })
}
