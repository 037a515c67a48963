// WireMock's equalToXml, which is the usual comparison of XML but for one leniency.

import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import type { Check } from '../../contract/condition.ts'
import { NONE } from '../../contract/interaction.ts'
import { parseXml, type XmlElement } from '../../syntax/xml/tree.ts'
import { type Payload, Unreadable } from '../bodies/payload.ts'
import { compareXml } from '../bodies/xml.ts'
import type { Findings } from '../findings.ts'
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
  compareXml(found, root, { xml: () => compared, text: () => actual.text() }, scopeOf(NONE))
}

function withoutNamespaces(element: XmlElement): XmlElement {
  spend(10)
  const { name, local, key, children } = element
  const bare = key === name ? name : local
  return { ...element, name: bare, key: bare, children: children.map(withoutNamespaces) }
}
