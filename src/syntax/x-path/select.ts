// Evaluates location paths of XPath 1.0.

import { spend } from '../../base/budget.ts'
import { escapeXml, namespaceOf, type XmlAttribute, type XmlElement, type XmlName } from '../xml/tree.ts'
import type { XName, XPath, XPredicate, XStep } from './syntax.ts'

export type XmlNode = XmlElement | XmlAttribute | { readonly value: string; readonly parent: XmlElement }

export const selectXml = (root: XmlElement, { steps }: Pick<XPath, 'steps'>): readonly XmlNode[] =>
  follow({ name: '', local: '', key: '', attributes: [], children: [root], text: '' }, steps)

function follow(start: XmlNode, steps: readonly XStep[]): readonly XmlNode[] {
  let nodes: readonly XmlNode[] = [start]
  for (const step of steps) {
    nodes = (step.deep ? withDescendants(nodes) : nodes).flatMap((node) =>
      step.predicates.reduce<readonly XmlNode[]>(
        (kept, predicate) => kept.filter((one, at) => satisfies(one, at + 1, predicate)),
        nodesAt(node, step),
      ),
    )
  }
  return nodes
}

function withDescendants(nodes: readonly XmlNode[]): XmlNode[] {
  const all = new Set<XmlNode>()
  const add = (node: XmlNode): void => {
    spend(8)
    if (all.has(node)) return
    all.add(node)
    if ('children' in node) node.children.forEach(add)
  }
  nodes.forEach(add)
  return [...all]
}

function nodesAt(from: XmlNode, { node, name }: XStep): readonly XmlNode[] {
  if (node === 'self') return [from]
  if (!('children' in from)) return []
  if (node === 'text') return from.text ? [{ value: from.text, parent: from }] : []
  const named: readonly (XmlElement | XmlAttribute)[] = node === 'element' ? from.children : from.attributes
  spend(8 + 4 * named.length)
  return named.filter((one) => isNamed(one, name))
}

const isNamed = (node: XmlName, { local, prefix, namespace }: XName): boolean =>
  (local === undefined || local === node.local) &&
  (prefix === undefined || node.name === (prefix ? `${prefix}:${node.local}` : node.local)) &&
  (namespace === undefined || namespace === namespaceOf(node))

function satisfies(node: XmlNode, position: number, predicate: XPredicate): boolean {
  spend(4)
  if (typeof predicate === 'number') return position === predicate
  if ('name' in predicate) return 'key' in node && isNamed(node, predicate.name)
  const { steps, equals } = predicate
  return follow(node, steps).some((one) => equals === undefined || stringValue(one) === equals)
}

export function stringValue(node: XmlNode): string {
  spend(4)
  return 'value' in node ? node.value : node.text + node.children.map(stringValue).join('')
}

/** An element as a document of its own, and any other node as its text. */
export function nodeText(node: XmlNode): string {
  if ('value' in node) return node.value
  spend(40 + node.text.length)
  const attributes = node.attributes.map((attribute, at) => {
    const [namespace, pair] = [namespaceOf(attribute), `${attribute.local}="${escapeXml(attribute.value)}"`]
    return namespace ? ` xmlns:n${at}="${escapeXml(namespace)}" n${at}:${pair}` : ` ${pair}`
  })
  const content = escapeXml(node.text) + node.children.map(nodeText).join('')
  return `<${node.local} xmlns="${escapeXml(namespaceOf(node))}"${attributes.join('')}>${content}</${node.local}>`
}
