import { type XmlElement as ParsedElement, parseXml as parseDocument, XmlError } from '@rgrove/parse-xml'
import { LIMITS, LimitError } from '../../contract/limits.ts'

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

export interface XmlElement extends XmlName {
  /** Without namespace declarations. */
  readonly attributes: readonly XmlAttribute[]
  readonly children: readonly XmlElement[]
  /** Its own text and CDATA, each piece trimmed. */
  readonly text: string
}

export class XmlSyntaxError extends Error {}

/** The root element. Declared entities are never expanded or fetched. Throws `XmlSyntaxError` or `LimitError`. */
export function parseXml(text: string): XmlElement {
  checkLimits(text)
  try {
    const { root } = parseDocument(text.trimStart(), { ignoreUndefinedEntities: text.includes('<!DOCTYPE') })
    return elementOf(root as ParsedElement, undefined)
  } catch (error) {
    if (error instanceof XmlError) throw new XmlSyntaxError(error.message.split('\n', 1)[0]?.slice(0, 200))
    // Markup hidden in a document type can mislead the count below, but not the stack.
    if (error instanceof RangeError) throw new LimitError('xmlDepth', 'XML nesting')
    throw error
  }
}

const SKIPPED: readonly (readonly [open: string, close: string])[] = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
]

/** The parser recurses and builds the whole tree, so depth and size are counted before it runs. */
function checkLimits(text: string): void {
  let depth = 0
  let nodes = 0
  const count = (): void => {
    if (++nodes > LIMITS.xmlNodes) throw new LimitError('xmlNodes', 'The number of XML elements and attributes')
  }
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    const second = text[at + 1]
    if (second === '/') depth--
    else if (second === '!' || second === '?') {
      const start = at
      const skipped = SKIPPED.find(([open]) => text.startsWith(open, start))
      if (second === '?') count()
      if (skipped) at = text.indexOf(skipped[1], at + skipped[0].length)
    } else {
      count()
      if (depth >= LIMITS.xmlDepth) throw new LimitError('xmlDepth', 'XML nesting')
      for (; at >= 0 && at < text.length && text[at] !== '>'; at++) {
        if (text[at] !== '"' && text[at] !== "'") continue
        count()
        at = text.indexOf(text.charAt(at), at + 1)
        if (at < 0) return
      }
      if (text[at - 1] !== '/') depth++
    }
    if (at < 0) return
  }
}

interface Namespaces {
  readonly declared: Readonly<Record<string, string>>
  readonly outer: Namespaces | undefined
}

const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:')

function elementOf(parsed: ParsedElement, outer: Namespaces | undefined, depth = 0): XmlElement {
  if (depth >= LIMITS.xmlDepth) throw new LimitError('xmlDepth', 'XML nesting')
  const names = Object.keys(parsed.attributes)
  const namespaces = names.some(isDeclaration) ? { declared: parsed.attributes, outer } : outer
  const attributes = names
    .filter((name) => !isDeclaration(name))
    .map((name) => ({
      ...nameOf(name, name.includes(':') ? namespaces : undefined),
      value: parsed.attributes[name] as string,
    }))
  const children: XmlElement[] = []
  let text = ''
  for (const child of parsed.children) {
    if ('attributes' in child) children.push(elementOf(child, namespaces, depth + 1))
    else if ('text' in child) text += child.text.trim()
  }
  const { name, local, key } = nameOf(parsed.name, namespaces)
  return { name, local, key, attributes, children, text }
}

function nameOf(name: string, namespaces: Namespaces | undefined): XmlName {
  const colon = name.indexOf(':')
  const local = name.slice(colon + 1)
  const declaration = colon < 0 ? 'xmlns' : `xmlns:${name.slice(0, colon)}`
  for (let scope = namespaces; scope; scope = scope.outer) {
    const uri = scope.declared[declaration]
    if (uri !== undefined) return { name, local, key: uri ? `${uri}:${local}` : name }
  }
  return { name, local, key: name }
}
