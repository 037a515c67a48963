// The parser holds a record of every node at once and cannot be stopped, so the nodes are counted before it starts.
import { LIMITS, LimitError } from '../../base/limits.ts'
import { ContractError } from '../../formats/place.ts'

/** Each sign that can bring nodes, with the most that it can bring. Signs inside strings count too. */
const SIGNS: readonly (readonly [sign: RegExp, nodes: number])[] = [
  // An item of a block list
  [/-(?!\S)/g, 1],
  // A key and its value
  [/[:?]/g, 2],
  // An entry between brackets
  [/[,[{]/g, 1],
  // One without a colon may be a key with an empty value.
  [/[,[{](?![^,[\]{}:]*:)/g, 1],
  // A document
  [/^(?:---|\.\.\.)/gm, 2],
]

/** Throws `ContractError` when parsing the text might take more memory than a Worker has. */
export function checkNodeCount(text: string): void {
  let count = 0
  for (const [sign, nodes] of SIGNS) for (const _ of text.matchAll(sign)) count += nodes
  if (count > LIMITS.yamlNodes)
    throw new ContractError('', new LimitError('yamlNodes', 'The number of its keys and values').message)
}
