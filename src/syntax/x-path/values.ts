// XPath's four types, and how each turns into the others.
import { spend } from '../../base/budget.ts'
import type { XmlAttribute, XmlElement, XmlText } from '../xml/tree.ts'

export type XmlNode = XmlElement | XmlAttribute | XmlText

/** Nodes are distinct, and in the order of the document. */
export type Value = readonly XmlNode[] | string | number | boolean

export const contentOf = (element: XmlElement): readonly (XmlElement | XmlText)[] => element.content ?? element.children

export function stringValue(node: XmlNode): string {
  const text = 'value' in node ? node.value : (node.content?.map(stringValue).join('') ?? node.text)
  spend(4 + (text.length >> 4))
  return text
}

/** Any other value selects nothing. */
export const asNodes = (value: Value | undefined): readonly XmlNode[] => (typeof value === 'object' ? value : [])

export function asString(value: Value = ''): string {
  const text = typeof value === 'object' ? (value[0] ? stringValue(value[0]) : '') : String(value)
  spend(text.length >> 2)
  return text
}

export function asNumber(value: Value = ''): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value)
  const text = asString(value).trim()
  return /^-?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text) ? Number(text) : Number.NaN
}

export const asBoolean = (value: Value = false): boolean =>
  typeof value === 'object' ? value.length > 0 : Boolean(value)
