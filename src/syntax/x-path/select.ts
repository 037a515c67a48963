// Evaluates XPath 1.0.
import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { escapeXml, namespaceOf, type XmlElement, type XmlName } from '../xml/tree.ts'
import { XmlDocument } from './document.ts'
import { type Focus, FUNCTIONS } from './functions.ts'
import { operate } from './operators.ts'
import type { Expression, LocationStep, XName, XPath } from './syntax.ts'
import { asBoolean, asNodes, stringValue, type Value, type XmlNode } from './values.ts'

export { stringValue, type XmlNode }

const documentOf = memo((root: XmlElement) => new XmlDocument(root))

/** `root` must have been parsed with its space kept. As in WireMock, a result that is no node comes as one text. */
export function selectXml(root: XmlElement, { expression }: XPath): readonly XmlNode[] {
  const document = documentOf(root)
  const value = evaluate(expression, { node: document.top, position: 1, size: 1 }, document)
  if (typeof value === 'object') return value.map((node) => (node === document.top ? root : node))
  return [{ value: typeof value === 'number' ? value.toLocaleString('en-US') : String(value) }]
}

function evaluate(expression: Expression, focus: Focus, document: XmlDocument): Value {
  spend(4)
  const resultOf = (inner: Expression): Value => evaluate(inner, focus, document)
  switch (expression.is) {
    case 'literal':
      return expression.value
    case 'call':
      return FUNCTIONS.get(expression.name)?.call(expression.args.map(resultOf), focus) ?? ''
    case 'filter':
      return filtered(asNodes(resultOf(expression.of)), expression.predicates, document)
    case 'path': {
      const { from, steps } = expression
      let nodes = from === 'root' ? [document.top] : from === 'context' ? [focus.node] : asNodes(resultOf(from))
      for (const step of steps) nodes = document.inOrder(nodes.flatMap((node) => follow(step, node, document)))
      return nodes
    }
    case 'operation': {
      const { operator, left, right } = expression
      if (operator === 'or') return asBoolean(resultOf(left)) || asBoolean(resultOf(right))
      if (operator === 'and') return asBoolean(resultOf(left)) && asBoolean(resultOf(right))
      if (operator === '|') return document.inOrder([...asNodes(resultOf(left)), ...asNodes(resultOf(right))])
      return operate(operator, resultOf(left), resultOf(right))
    }
  }
}

function follow({ axis, test, predicates }: LocationStep, from: XmlNode, document: XmlDocument): readonly XmlNode[] {
  const nodes = document.along(axis, from)
  spend(4 + nodes.length)
  const passes = (node: XmlNode): boolean => {
    if (typeof test === 'string') return test === 'node' || !('key' in node)
    return (
      'key' in node && node !== document.top && 'children' in node === (axis !== 'attribute') && isNamed(node, test)
    )
  }
  return filtered(nodes.filter(passes), predicates, document)
}

function filtered(
  nodes: readonly XmlNode[],
  predicates: readonly Expression[],
  document: XmlDocument,
): readonly XmlNode[] {
  let kept = nodes
  for (const predicate of predicates) {
    kept = kept.filter((node, at, { length }) => {
      const value = evaluate(predicate, { node, position: at + 1, size: length }, document)
      return typeof value === 'number' ? value === at + 1 : asBoolean(value)
    })
  }
  return kept
}

const isNamed = (node: XmlName, { local, prefix, namespace }: XName): boolean =>
  (local === undefined || local === node.local) &&
  (prefix === undefined || node.name === (prefix ? `${prefix}:${node.local}` : node.local)) &&
  (namespace === undefined || namespace === namespaceOf(node))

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
