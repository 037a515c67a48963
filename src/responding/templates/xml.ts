// A parsed tree keeps no positions, so the tags of the text are read in step with it.

import { LimitError } from '../../base/limits.ts'
import { memo } from '../../base/memo.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import { resolveXmlPath } from '../../matching/bodies/xml-paths.ts'
import { type Json, textOf } from '../../syntax/json/value.ts'
import type { ValuePath } from '../../syntax/json-path/value-path.ts'
import { parseXml, type XmlElement, XmlSyntaxError } from '../../syntax/xml/tree.ts'
import { type Reach, reachesExactly } from './reach.ts'
import type { Visit } from './slot.ts'

const MARKUP =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!(?:[^<>"']|"[^"]*"|'[^']*')*|<(\/?)(?:[^>"']|"[^"]*"|'[^']*')*>/gs
const ATTRIBUTE = /\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g
const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u

/**
 * Visits attributes and text, under the paths that `resolveXmlPath` gives.
 * False when the text is not XML.
 */
export function visitXml(text: string, visit: Visit): boolean {
  const root = undefinedOn([XmlSyntaxError, LimitError], () => parseXml(text))
  if (!root) return false
  const reaches = reachIn(root)
  // An element that holds only elements gains text only from a selector that names it.
  const reachesByName: Reach = (selector, place) => selector.at(-1) === '#text' && reaches(selector, place)
  const tags = [...text.matchAll(MARKUP)].filter(([, slash]) => slash !== undefined)
  let next = 0
  const startOfNext = (): number => tags[next]?.index ?? text.length
  const endOfLast = (): number => (tags[next - 1]?.index ?? 0) + (tags[next - 1]?.[0].length ?? 0)

  const walk = (element: XmlElement, path: ValuePath): void => {
    const found = (step: string, start: number, end: number, example: string, write = escapeXml): void =>
      visit({ start, end, example, write }, [...path, step], reaches)
    const start = startOfNext()
    const tag = tags[next++]?.[0] ?? ''
    const attributes = new Map(element.attributes.map((attribute) => [attribute.name, attribute]))
    for (const { 0: whole, 1: name = '', 2: quoted = '', index } of tag.matchAll(ATTRIBUTE)) {
      const attribute = attributes.get(name)
      const end = start + index + whole.length - 1
      if (attribute) found(`@${attribute.key}`, end - quoted.length + 2, end, attribute.value)
    }
    if (tag.endsWith('/>')) {
      const open = (value: Json): string | undefined => escapeXml(value)?.replace(/^/, '>').concat(`</${element.name}>`)
      found('#text', start + tag.slice(0, -2).trimEnd().length, start + tag.length, '', open)
      return
    }
    // Beside child elements, text has a slot only if it stands in one piece.
    const textBeforeNextTag = (): void => {
      const isAllText = element.children.length === 0
      if (isAllText || (element.text && text.slice(endOfLast(), startOfNext()).trim() === element.text)) {
        found('#text', endOfLast(), startOfNext(), element.text)
      }
    }
    const counts = new Map<string, number>()
    for (const child of element.children) {
      textBeforeNextTag()
      const position = counts.get(child.key) ?? 0
      counts.set(child.key, position + 1)
      walk(child, [...path, child.key, position])
    }
    textBeforeNextTag()
    if (element.children.length > 0 && !element.text) {
      const at = startOfNext()
      visit({ start: at, end: at, example: '', write: escapeXml }, [...path, '#text'], reachesByName)
    }
    next++
  }
  walk(root, [root.key, 0])
  return true
}

/** A selector means what it would mean in a rule; one that ends at an element selects its text. */
function reachIn(root: XmlElement): Reach {
  const resolve = memo((selector: ValuePath) => resolveXmlPath(selector, root))
  return (selector, place, orInside) => {
    const path = resolve(selector)
    if (!path) return false
    return (
      reachesExactly(path, place, orInside) || (place.at(-1) === '#text' && reachesExactly(path, place.slice(0, -1)))
    )
  }
}

/** Character references suit text and attributes alike, in any charset. */
function escapeXml(value: Json): string | undefined {
  const text = textOf(value)
  return NOT_XML.test(text) ? undefined : text.replace(/[<>&"']|[^ -~]/gu, (one) => `&#${one.codePointAt(0)};`)
}
