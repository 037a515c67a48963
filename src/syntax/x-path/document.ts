// The ways from a node to others. The tree itself only leads downward.
import { spend } from '../../base/budget.ts'
import type { XmlElement } from '../xml/tree.ts'
import type { Axis } from './syntax.ts'
import { contentOf, type XmlNode } from './values.ts'

interface Location {
  readonly parent: XmlElement | undefined
  readonly order: number
}

export class XmlDocument {
  /** The node above the root element. */
  readonly top: XmlElement
  private locations: Map<XmlNode, Location> | undefined

  constructor(root: XmlElement) {
    this.top = { name: '', local: '', key: '', attributes: [], children: [root], content: [root], text: '' }
  }

  /** The nearest first. */
  along(axis: Axis, node: XmlNode): readonly XmlNode[] {
    switch (axis) {
      case 'self':
        return [node]
      case 'child':
        return 'children' in node ? contentOf(node) : []
      case 'attribute':
        return 'children' in node ? node.attributes : []
      case 'descendant-or-self':
        return withDescendants(node)
      case 'descendant':
        return withDescendants(node).slice(1)
      case 'parent':
        return this.withAncestors(node).slice(1, 2)
      case 'ancestor-or-self':
        return this.withAncestors(node)
      case 'ancestor':
        return this.withAncestors(node).slice(1)
      case 'following-sibling':
        return this.siblings(node).after
      case 'preceding-sibling':
        return this.siblings(node).before.toReversed()
      case 'following':
        return this.withAncestors(node).flatMap((one) =>
          this.siblings(one).after.flatMap((next) => withDescendants(next)),
        )
      case 'preceding':
        return this.withAncestors(node).flatMap((one) =>
          this.siblings(one)
            .before.flatMap((earlier) => withDescendants(earlier))
            .reverse(),
        )
    }
  }

  /** Each node once, in the order of the document. */
  inOrder(nodes: readonly XmlNode[]): readonly XmlNode[] {
    if (nodes.length <= 1) return nodes
    spend(8 * nodes.length)
    return [...new Set(nodes)].sort((a, b) => this.locate(a).order - this.locate(b).order)
  }

  private withAncestors(node: XmlNode): XmlNode[] {
    const line = [node]
    for (let above = this.locate(node).parent; above; above = this.locate(above).parent) line.push(above)
    spend(2 * line.length)
    return line
  }

  private siblings(node: XmlNode): { before: readonly XmlNode[]; after: readonly XmlNode[] } {
    const { parent } = this.locate(node)
    const all: readonly XmlNode[] = parent ? contentOf(parent) : []
    spend(all.length)
    const at = all.indexOf(node)
    return at < 0 ? { before: [], after: [] } : { before: all.slice(0, at), after: all.slice(at + 1) }
  }

  private locate(node: XmlNode): Location {
    this.locations ??= locationsIn(this.top)
    return this.locations.get(node) as Location
  }
}

function withDescendants(node: XmlNode, into: XmlNode[] = []): XmlNode[] {
  spend(2)
  into.push(node)
  if ('children' in node) for (const child of contentOf(node)) withDescendants(child, into)
  return into
}

function locationsIn(top: XmlElement): Map<XmlNode, Location> {
  const locations = new Map<XmlNode, Location>()
  const visit = (node: XmlNode, parent: XmlElement | undefined): void => {
    locations.set(node, { parent, order: locations.size })
    if ('children' in node) for (const inner of [...node.attributes, ...contentOf(node)]) visit(inner, node)
  }
  visit(top, undefined)
  return locations
}
