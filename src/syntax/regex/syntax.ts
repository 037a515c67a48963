import type { CharSet } from './char-set.ts'

/** A pattern is malformed, or asks for something that cannot be honoured. */
export class RegexSyntaxError extends Error {}

/** A condition on a position. `finalEnd` also holds before a line feed that ends the text. */
export type Anchor = 'start' | 'end' | 'finalEnd' | 'lineStart' | 'lineEnd'

/** `body`, between `min` and `max` times. */
export interface Repeat {
  readonly kind: 'repeat'
  readonly body: Node
  readonly min: number
  readonly max: number
  readonly lazy: boolean
}

/** The text that a group captured. Its `index` is settled once all groups are known. */
export interface Backreference {
  readonly kind: 'backreference'
  index: number
  readonly ignoreCase: boolean
}

/** A pattern with its dialect and flags resolved. */
export type Node =
  | { readonly kind: 'text'; readonly text: string; readonly ignoreCase: boolean }
  | { readonly kind: 'set'; readonly set: CharSet }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly Node[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: Node }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'boundary'; readonly negated: boolean; readonly word: CharSet }
  | Repeat
  | Backreference

/** A parsed pattern. */
export interface Pattern {
  readonly root: Node
  readonly groupCount: number
  /** The groups that a backreference reads. */
  readonly referenced: readonly number[]
}

/** Whether a node might match without consuming anything. */
export function canBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'text':
      return node.text === ''
    case 'set':
      return false
    case 'sequence':
      return node.items.every(canBeEmpty)
    case 'choice':
      return node.items.some(canBeEmpty)
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body)
    case 'group':
    case 'atomic':
      return canBeEmpty(node.body)
    default:
      return true
  }
}

/** Whether every match begins at the start of the text. */
export function isAnchored(node: Node): boolean {
  switch (node.kind) {
    case 'anchor':
      return node.anchor === 'start'
    case 'sequence':
      return node.items[0] !== undefined && isAnchored(node.items[0])
    case 'choice':
      return node.items.every(isAnchored)
    case 'group':
    case 'atomic':
      return isAnchored(node.body)
    default:
      return false
  }
}
