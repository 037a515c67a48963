import { LIMITS, LimitError } from '../../base/limits.ts'
import { type Tag, XmlScanner, XmlSyntaxError } from './scanner.ts'

export { XmlSyntaxError }

/** The name of an element or attribute. */
export interface XmlName {
  /** As written, such as `soap:Body`. */
  readonly name: string
  readonly local: string
  /** What identifies it whatever the prefix: `namespace:local`, or `local` outside any namespace. */
  readonly key: string
}

export interface XmlAttribute extends XmlName {
  readonly value: string
}

export interface XmlText {
  readonly value: string
}

export interface XmlElement extends XmlName {
  /** Without namespace declarations. */
  readonly attributes: readonly XmlAttribute[]
  readonly children: readonly XmlElement[]
  /** Its own text and CDATA, each piece trimmed unless the parser was asked to keep space. */
  readonly text: string
  /** When space is kept: its children and the texts between them, in their order. */
  readonly content?: readonly (XmlElement | XmlText)[] | undefined
}

const LONGEST_NAMESPACE = 500
/** One list for all the elements that have no children or no attributes. */
const NONE: readonly never[] = []

interface Namespaces {
  readonly declared: ReadonlyMap<string, string>
  readonly outer: Namespaces | undefined
}

/** The root element. Declared entities are never expanded or fetched. Throws `XmlSyntaxError` or `LimitError`. */
export function parseXml(text: string, keepsSpace = false): XmlElement {
  const scanner = new XmlScanner(text)
  scanner.skipOutside()
  const root = readElement(scanner, undefined, 1, keepsSpace)
  scanner.skipOutside()
  scanner.end()
  return root
}

function readElement(
  scanner: XmlScanner,
  outer: Namespaces | undefined,
  depth: number,
  keepsSpace: boolean,
): XmlElement {
  if (depth > LIMITS.xmlDepth) throw new LimitError('xmlDepth', 'XML nesting')
  const tag = scanner.startTag()
  const namespaces = namespacesOf(tag, outer)
  let children: XmlElement[] | undefined
  let text = ''
  const content: (XmlElement | XmlText)[] | undefined = keepsSpace ? [] : undefined
  while (!tag.isEmpty) {
    const value = scanner.content()
    text += keepsSpace ? value : value.trim()
    if (value) content?.push({ value })
    if (scanner.endTag(tag.name)) break
    children ??= []
    const child = readElement(scanner, namespaces, depth + 1, keepsSpace)
    children.push(child)
    content?.push(child)
  }
  const { name, local, key } = nameOf(tag.name, namespaces)
  return { name, local, key, attributes: attributesOf(tag, namespaces), children: children ?? NONE, text, content }
}

const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:')

function namespacesOf({ attributes }: Tag, outer: Namespaces | undefined): Namespaces | undefined {
  const declared = attributes && [...attributes].filter(([name]) => isDeclaration(name))
  if (!declared?.length) return outer
  // Every key repeats its namespace, so a long one would multiply the size of the document.
  if (declared.some(([, uri]) => uri.length > LONGEST_NAMESPACE)) {
    throw new XmlSyntaxError(`a namespace is longer than ${LONGEST_NAMESPACE} characters`)
  }
  return { declared: new Map(declared), outer }
}

function attributesOf({ attributes }: Tag, namespaces: Namespaces | undefined): readonly XmlAttribute[] {
  if (!attributes) return NONE
  return [...attributes]
    .filter(([name]) => !isDeclaration(name))
    .map(([written, value]) => {
      // An attribute without a prefix is in no namespace, not in the default one.
      const { name, local, key } = nameOf(written, written.includes(':') ? namespaces : undefined)
      return { name, local, key, value }
    })
}

function nameOf(name: string, namespaces: Namespaces | undefined): XmlName {
  const colon = name.indexOf(':')
  const local = name.slice(colon + 1)
  const declaration = colon < 0 ? 'xmlns' : `xmlns:${name.slice(0, colon)}`
  for (let scope = namespaces; scope; scope = scope.outer) {
    const uri = scope.declared.get(declaration)
    if (uri !== undefined) return { name, local, key: uri ? `${uri}:${local}` : name }
  }
  return { name, local, key: name }
}

export const namespaceOf = ({ name, local, key }: XmlName): string =>
  key === name ? '' : key.slice(0, -local.length - 1)

export const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
