// WireMock's equalToXml, which is the usual comparison of XML but for placeholders and one leniency.

import { spend } from '../../base/budget.ts'
import { groupBy } from '../../base/groups.ts'
import { memo } from '../../base/memo.ts'
import type { Check } from '../../contract/condition.ts'
import { NONE } from '../../contract/interaction.ts'
import type { Rule } from '../../contract/rule.ts'
import { parseXml, type XmlElement } from '../../syntax/xml/tree.ts'
import { type Payload, Unreadable } from '../bodies/payload.ts'
import { compareXml } from '../bodies/xml.ts'
import type { Findings } from '../findings.ts'
import { ruleFault } from '../rules.ts'
import { scopeOf } from '../scope.ts'

const wantedBy = memo(({ text }: Extract<Check, { is: 'xml' }>) => ({
  root: parseXml(text),
  hasNamespaces: text.includes('xmlns'),
}))

/** A document that declares no namespace matches its like in any. */
export function compareEqualXml(found: Findings, check: Extract<Check, { is: 'xml' }>, actual: Payload): void {
  const { root, hasNamespaces } = wantedBy(check)
  const given = actual.xml()
  const compared = hasNamespaces || given instanceof Unreadable ? given : withoutNamespaces(given)
  const { placeholders } = check
  const wanted = placeholders && !(compared instanceof Unreadable) ? filledFrom(compared, root, placeholders) : root
  compareXml(found, wanted, { xml: () => compared, text: () => actual.text() }, scopeOf(NONE))
}

function withoutNamespaces(element: XmlElement): XmlElement {
  spend(10)
  const { name, local, key, children } = element
  const bare = key === name ? name : local
  return { ...element, name: bare, key: bare, children: children.map(withoutNamespaces) }
}

/** The wanted element, with each placeholder replaced by the actual value if that passes it. */
function filledFrom(actual: XmlElement, wanted: XmlElement, placeholders: ReadonlyMap<string, Rule>): XmlElement {
  spend(20 + 5 * (actual.attributes.length + actual.children.length))
  const passes = (text: string, value: string): boolean => {
    const rule = placeholders.get(text)
    return rule !== undefined && ruleFault(rule, value, undefined, true) === undefined
  }
  const given = new Map(actual.attributes.map(({ key, value }) => [key, value]))
  const attributes = wanted.attributes.flatMap((attribute) => {
    const value = given.get(attribute.key)
    if (!passes(attribute.value, value ?? '')) return attribute
    return value === undefined ? [] : { ...attribute, value }
  })
  const unpaired = groupBy(actual.children.toReversed(), ({ key }) => key)
  const children = wanted.children.map((child) => {
    const other = unpaired.get(child.key)?.pop()
    return other ? filledFrom(other, child, placeholders) : child
  })
  return { ...wanted, attributes, children, text: passes(wanted.text, actual.text) ? actual.text : wanted.text }
}
