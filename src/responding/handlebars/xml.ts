import { spend } from '../../base/budget.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import { joined, type Value } from '../../syntax/handlebars/value.ts'
import { parseXPath } from '../../syntax/x-path/parse.ts'
import { selectXml, stringValue } from '../../syntax/x-path/select.ts'
import { parseXml, type XmlElement, type XmlName, XmlSyntaxError } from '../../syntax/xml/tree.ts'
import { type Family, fail, type Host, required, type Use } from './arguments.ts'
import { Labelled, Members, membersOf, Several } from './values.ts'

export const SOAP_BODY = '/Envelope/Body/'

function documentIn(text: string, { xmlDocuments }: Host): XmlElement {
  const known = xmlDocuments.get(text)
  if (known) return known
  spend(text.length)
  const root = undefinedOn([XmlSyntaxError], () => parseXml(text, true)) ?? fail('its value is not valid XML')
  xmlDocuments.set(text, root)
  return root
}

function select({ params, host }: Use, start: string): Value {
  const path = start + required(params[1], 'its path')
  spend(20 * path.length)
  const nodes = selectXml(documentIn(required(params[0], 'its value'), host), parseXPath(path))
  const values = nodes.map((node) => ('children' in node ? elementValue(node) : new Labelled(() => stringValue(node))))
  return values.length ? new Several(values) : ''
}

function elementValue(element: XmlElement): Value {
  const members = new Members((name) => {
    if (name === 'attributes') return membersOf(new Map(element.attributes.map((one) => [one.name, one.value])))
    return name === 'name' ? element.name : name === 'text' ? stringValue(element) : undefined
  })
  return new Labelled(() => written(element, '', new Map([['xmlns', '']])), members)
}

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')

const attribute = (name: string, value: string): string => ` ${name}="${escaped(value).replaceAll('"', '&quot;')}"`

/** The attribute that declares a name's namespace, and that namespace. */
function declarationOf({ name, local, key }: XmlName): [string, string] {
  const prefix = name.slice(0, -local.length - 1)
  return [name === local ? 'xmlns' : `xmlns:${prefix}`, key === local ? '' : key.slice(0, -local.length - 1)]
}

/** An element on lines of its own, with the namespaces that it uses and that are not yet `declared`. */
function written(element: XmlElement, indent: string, declared: ReadonlyMap<string, string>): string {
  const { name, attributes, children, text } = element
  spend(100 + 4 * declared.size + text.length)
  if (children.length && text.trim()) fail('an element with both text and children cannot be printed')
  const used = new Map([element, ...attributes.filter((one) => one.name !== one.local)].map(declarationOf))
  const declarations = [...used].filter(([prefix, uri]) => declared.get(prefix) !== uri && prefix !== 'xmlns:xml')
  const pairs = [...declarations, ...attributes.map((one) => [one.name, one.value] as const)]
  const start = `${indent}<${name}${joined(pairs, ([key, value]) => attribute(key, value))}`
  if (!children.length) return text ? `${start}>${escaped(text)}</${name}>\n` : `${start}/>\n`
  const inside = new Map([...declared, ...used])
  return `${start}>\n${joined(children, (child) => written(child, `${indent}  `, inside))}${indent}</${name}>\n`
}

export const XML: Family = { xPath: (use) => select(use, ''), soapXPath: (use) => select(use, SOAP_BODY) }
