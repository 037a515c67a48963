// A scan for positions, which a parsed tree does not keep: all that is not replaced goes out as it was written.
import { type Json, textOf } from '../../contract/json.ts'
import { LIMITS } from '../../contract/limits.ts'
import type { Step } from '../../contract/value-path.ts'
import type { Visit } from './slot.ts'

// Every construct may also end with the text, so one that is never closed is scanned once.
const MARKUP = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<![^<>]*|<(\/?)([^\s<>/]+)/gs
const ATTRIBUTE = /\s+([^\s<>=/]+)\s*=\s*("[^"<]*"|'[^'<]*')/y
const TAG_END = /\s*(\/?)>/y
const ESCAPED = /<!\[CDATA\[(.*?)(?:\]\]>|$)|<!--.*?(?:-->|$)|&(#x[\da-fA-F]{1,6}|#\d{1,7}|[a-z]{2,4});/gs
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }
const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u

/** Visits attributes, as `@name`, and text, as `#text`. Each element is followed by its position among its namesakes. */
export function visitXml(text: string, visit: Visit): void {
  const markup = new RegExp(MARKUP)
  const path: Step[] = []
  const siblings = [new Map<string, number>()]
  let textStart = 0
  const found = (step: string, start: number, end: number, example: string, write = escapeXml): void =>
    visit({ start, end, example, write }, [...path, step])

  for (let match = markup.exec(text); match; match = markup.exec(text)) {
    const [, closes, name] = match
    if (!name) continue
    const counts = siblings.at(-1)
    if (!counts || siblings.length > LIMITS.xmlDepth + 1) return
    const content = unescapeXml(text.slice(textStart, match.index)).trim()
    if (path.length > 0 && (content || (closes && counts.size === 0))) found('#text', textStart, match.index, content)

    let at = markup.lastIndex
    if (!closes) {
      const position = counts.get(name) ?? 0
      counts.set(name, position + 1)
      path.push(name, position)
      siblings.push(new Map())
      for (let attribute = matchAt(ATTRIBUTE, text, at); attribute; attribute = matchAt(ATTRIBUTE, text, at)) {
        const [whole, key = '', quoted = ''] = attribute
        at += whole.length
        if (!/^xmlns(?::|$)/.test(key))
          found(`@${key}`, at - quoted.length + 1, at - 1, unescapeXml(quoted.slice(1, -1)))
      }
    }
    const end = matchAt(TAG_END, text, at)
    if (!end) return
    textStart = at + end[0].length
    markup.lastIndex = textStart
    if (end[1]) found('#text', at, textStart, '', (value) => escapeXml(value)?.replace(/^/, '>').concat(`</${name}>`))
    if (closes || end[1]) {
      path.splice(-2)
      siblings.pop()
    }
  }
}

function matchAt(expression: RegExp, text: string, at: number): RegExpExecArray | null {
  expression.lastIndex = at
  return expression.exec(text)
}

function unescapeXml(text: string): string {
  return text.replace(ESCAPED, (whole, cdata?: string, entity?: string) => {
    if (!entity) return cdata ?? ''
    if (!entity.startsWith('#')) return ENTITIES[entity] ?? whole
    const code = Number(`0${entity.slice(1)}`)
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole
  })
}

/** Character references suit text and attributes alike, in any charset. */
function escapeXml(value: Json): string | undefined {
  const text = textOf(value)
  return NOT_XML.test(text) ? undefined : text.replace(/[<>&"']|[^ -~]/gu, (one) => `&#${one.codePointAt(0)};`)
}
