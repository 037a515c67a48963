import { type Node, RegexSyntaxError } from './syntax.ts'

/** The largest program, counted after repeats of groups are written out. */
export const MAX_PROGRAM_SIZE = 100_000

/** Throws `RegexSyntaxError` if counted repeats would make the program too large. */
export function checkSize(root: Node): void {
  if (sizeOf(root) <= MAX_PROGRAM_SIZE) return
  throw new RegexSyntaxError(
    `the pattern exceeds the limit of ${MAX_PROGRAM_SIZE} elements once its repeats are written out`,
  )
}

function sizeOf(node: Node): number {
  switch (node.kind) {
    case 'text':
      return node.text.length || 1
    case 'sequence':
    case 'choice':
      return node.items.reduce((sum, item) => sum + sizeOf(item), node.kind === 'choice' ? node.items.length : 1)
    case 'repeat': {
      const { body, min, max } = node
      if (body.kind === 'set' || (body.kind === 'text' && body.text.length === 1)) return 2
      return 1 + (max && (max === Infinity ? min + 1 : max) * (sizeOf(body) + 1))
    }
    default:
      return 'body' in node ? 2 + sizeOf(node.body) : 1
  }
}
