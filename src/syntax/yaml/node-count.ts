// The parser holds a record of every node at once and cannot be stopped, so the nodes are counted before it starts.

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

/** The most nodes that the text can hold. */
export function mostNodesIn(text: string): number {
  let count = 0
  for (const [sign, nodes] of SIGNS) for (const _ of text.matchAll(sign)) count += nodes
  return count
}
