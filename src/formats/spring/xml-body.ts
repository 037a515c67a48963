// An XML request body as Spring Cloud Contract matches it: text by text and attribute by attribute.

import { groupBy } from '../../base/groups.ts'
import type { Check } from '../../contract/condition.ts'
import { selectXml, stringValue, type XmlNode } from '../../syntax/x-path/select.ts'
import type { XName, XPath, XStep } from '../../syntax/x-path/syntax.ts'
import type { XmlElement, XmlName } from '../../syntax/xml/tree.ts'
import { namespaceOf } from '../../syntax/xml/tree.ts'
import { equalTo, matching } from '../stubs/checks.ts'
import { xPathIn } from '../stubs/languages.ts'
import type { BodyMatcher } from './matchers.ts'

const TEXT: XStep = { deep: false, node: 'text', name: {}, predicates: [] }

export function xmlChecks(root: XmlElement, matchers: readonly BodyMatcher[]): Check[] {
  const covered = new Set<XmlNode>()
  const ruled = matchers
    .filter(({ type }) => type !== 'by_null')
    .flatMap((matcher): Check[] => {
      const path = textPath(xPathIn(matcher.path ?? '', matcher.place))
      const nodes = selectXml(root, path)
      for (const node of nodes) covered.add('parent' in node ? node.parent : node)
      if (matcher.type === 'by_regex') return [{ is: 'xPath', path, check: matching(matcher.regex, matcher.place) }]
      if (matcher.type !== 'by_equality')
        return matcher.place.unsupported(`the matcher "${matcher.type}" in an XML request`)
      if (!nodes[0]) return matcher.place.at('path').fail('points at nothing in the body')
      return [{ is: 'xPath', path, check: equalTo(stringValue(nodes[0])) }]
    })

  const checks: Check[] = []
  const visit = (element: XmlElement, position: number, above: XPath): void => {
    const predicates = position > 1 ? [position] : []
    const path = extended(above, `${element.name}${position > 1 ? `[${position}]` : ''}`, {
      ...TEXT,
      node: 'element',
      name: nameOf(element),
      predicates,
    })
    for (const attribute of element.attributes.filter((one) => !covered.has(one))) {
      const step: XStep = { ...TEXT, node: 'attribute', name: nameOf(attribute) }
      checks.push({ is: 'xPath', path: extended(path, `@${attribute.name}`, step), check: equalTo(attribute.value) })
    }
    if (element.text.trim() && !covered.has(element)) {
      checks.push({ is: 'xPath', path: textPath(path), check: equalTo(element.text) })
    }
    for (const group of groupBy(element.children, ({ key }) => key).values()) {
      for (const [at, child] of group.entries()) visit(child, at + 1, path)
    }
  }
  visit(root, 1, { source: '', steps: [] })
  const all = [...checks, ...ruled]
  return all.length
    ? all
    : [{ is: 'xPath', path: { source: `/${root.name}`, steps: [{ ...TEXT, node: 'element', name: nameOf(root) }] } }]
}

const nameOf = (node: XmlName): XName => ({ local: node.local, namespace: namespaceOf(node) })

const extended = ({ source, steps }: XPath, text: string, step: XStep): XPath => ({
  source: `${source}/${text}`,
  steps: [...steps, step],
})

/** A path to an element stands for its text. */
const textPath = (path: XPath): XPath => (path.steps.at(-1)?.node === 'element' ? extended(path, 'text()', TEXT) : path)
