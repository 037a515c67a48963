// An XML request body as Spring Cloud Contract matches it: text by text and attribute by attribute.

import { groupBy } from '../../base/groups.ts'
import type { Check } from '../../contract/condition.ts'
import { xPathOf } from '../../syntax/x-path/needs.ts'
import { selectXml, stringValue, type XmlNode } from '../../syntax/x-path/select.ts'
import type { LocationStep, XName, XPath } from '../../syntax/x-path/syntax.ts'
import type { XmlElement, XmlName } from '../../syntax/xml/tree.ts'
import { namespaceOf } from '../../syntax/xml/tree.ts'
import { equalTo, matching } from '../stubs/checks.ts'
import { xPathIn } from '../stubs/languages.ts'
import type { BodyMatcher } from './matchers.ts'

const TEXT: LocationStep = { axis: 'child', test: 'text', predicates: [] }
const TOP = xPathOf('', { is: 'path', from: 'root', steps: [] })

export function xmlChecks(root: XmlElement, matchers: readonly BodyMatcher[]): Check[] {
  const covered = new Set<XmlNode>()
  const ruled = matchers
    .filter(({ type }) => type !== 'by_null')
    .flatMap((matcher): Check[] => {
      const path = textPath(xPathIn(matcher.path ?? '', matcher.place))
      const nodes = selectXml(root, path)
      for (const node of nodes) covered.add(node)
      if (matcher.type === 'by_regex') return [{ is: 'xPath', path, check: matching(matcher.regex, matcher.place) }]
      if (matcher.type !== 'by_equality')
        return matcher.place.unsupported(`the matcher "${matcher.type}" in an XML request`)
      if (!nodes[0]) return matcher.place.at('path').fail('points at nothing in the body')
      return [{ is: 'xPath', path, check: equalTo(stringValue(nodes[0])) }]
    })

  const checks: Check[] = []
  const visit = (element: XmlElement, position: number, above: XPath): void => {
    const path = childPath(above, element, position)
    for (const attribute of element.attributes.filter((one) => !covered.has(one))) {
      const step: LocationStep = { axis: 'attribute', test: nameOf(attribute), predicates: [] }
      checks.push({ is: 'xPath', path: extended(path, `@${attribute.name}`, step), check: equalTo(attribute.value) })
    }
    for (const node of element.content ?? []) {
      const isOpenText = 'value' in node && node.value.trim() && !covered.has(node)
      if (isOpenText) checks.push({ is: 'xPath', path: textPath(path), check: equalTo(node.value) })
    }
    for (const group of groupBy(element.children, ({ key }) => key).values()) {
      for (const [at, child] of group.entries()) visit(child, at + 1, path)
    }
  }
  visit(root, 1, TOP)
  const all = [...checks, ...ruled]
  return all.length ? all : [{ is: 'xPath', path: childPath(TOP, root, 1) }]
}

const nameOf = (node: XmlName): XName => ({ local: node.local, namespace: namespaceOf(node) })

function childPath(above: XPath, element: XmlElement, position: number): XPath {
  const step: LocationStep = { axis: 'child', test: nameOf(element), predicates: [] }
  if (position === 1) return extended(above, element.name, step)
  return extended(above, `${element.name}[${position}]`, { ...step, predicates: [{ is: 'literal', value: position }] })
}

function extended({ source, expression }: XPath, text: string, step: LocationStep): XPath {
  const { from, steps } = expression.is === 'path' ? expression : { from: expression, steps: [] }
  return xPathOf(`${source}/${text}`, { is: 'path', from, steps: [...steps, step] })
}

/** A path to an element stands for its text. */
const textPath = (path: XPath): XPath => (path.steps.at(-1)?.node === 'element' ? extended(path, 'text()', TEXT) : path)
