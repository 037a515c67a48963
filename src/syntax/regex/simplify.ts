import { spend } from '../../base/budget.ts'
import { type CharSet, setsOfText, union } from './char-set.ts'
import type { Node } from './syntax.ts'

const STEPS_PER_RANGE = 50

/** The same pattern in a form that is cheaper to run, with only the groups that `keeps` asks for. */
export function simplify(node: Node, keeps: (group: number) => boolean): Node {
  switch (node.kind) {
    case 'text':
      return node.text.length === 1 ? { kind: 'set', set: setsOfText(node.text, node.ignoreCase)[0] as CharSet } : node
    case 'sequence':
      return { kind: 'sequence', items: node.items.map((item) => simplify(item, keeps)) }
    case 'choice': {
      const items = node.items.map((item) => simplify(item, keeps))
      const sets = items.flatMap((item) => (item.kind === 'set' ? [item.set] : []))
      if (sets.length < items.length) return { kind: 'choice', items }
      for (const set of sets) spend(STEPS_PER_RANGE * set.ranges.length)
      return { kind: 'set', set: union(sets) }
    }
    case 'group':
      return keeps(node.index) ? { ...node, body: simplify(node.body, keeps) } : simplify(node.body, keeps)
    case 'repeat':
    case 'look':
    case 'atomic':
      return { ...node, body: simplify(node.body, keeps) }
    default:
      return node
  }
}
