// Named values in XML.
import { matching, quotedOr, type Span, type Syntax } from './syntax.ts'

/** All up to the element's end tag, which may be escaped as XML or as JSON. */
function elementContent(text: string, start: number, name: string): Span {
  const endTag = /(?:<|&lt;)\\?\/(?:[\w.-]{1,80}:)?([\w.-]{1,80})/g
  endTag.lastIndex = start
  let found = endTag.exec(text)
  while (found && found[1] !== name) found = endTag.exec(text)
  return [start, found?.index ?? text.length]
}

const XML_ELEMENT: Syntax = {
  lead: /(?:<|&lt;)(?:[\w.-]{1,80}:)?([\w.-]{1,80})(?:\s(?:(?!&[lg]t;)[^<>])*)?(?<!\/)(?:>|&gt;)/g,
  value: elementContent,
}

const attributeValue = quotedOr(/[^\s>]*/y, { escapes: false })

/** As in `<password value="…"/>`. */
const XML_VALUE_ATTRIBUTE: Syntax = { lead: /<([\w:.-]{1,80})\s(?:[^<>]{0,300}?\s)?value=/gi, value: attributeValue }

/** As in `<property name="password" value="…"/>`. */
const XML_ATTRIBUTE_PAIR: Syntax = {
  lead: /\s(?:name|key)=["']([\w:.-]{1,80})["']\s(?:[^<>]{0,300}?\s)?value=/gi,
  value: attributeValue,
}

/** As in `<property value="…" name="password"/>`. */
const XML_REVERSED_ATTRIBUTE_PAIR: Syntax = {
  lead: /\svalue=(?=(?:"[^"<]*"|'[^'<]*')[^<>]{0,300}?\s(?:name|key)=["']([\w:.-]{1,80})["'])/gi,
  value: attributeValue,
}

/** As in `<entry key="password">…</entry>`. */
const XML_PAIR: Syntax = {
  lead: /\s(?:name|key)=["']([\w:.-]{1,80})["'][^<>]{0,300}(?<!\/)>/gi,
  value: matching(/\s*<!\[CDATA\[.*?(?:\]\]>|$)|[^<]*/sy),
}

const PREFIX = String.raw`(?:[\w.-]{1,80}:)?`
const END_TAG = String.raw`<\\?\/[\w:.-]{1,80}>`
const startTag = (name: string): string => String.raw`<${PREFIX}${name}(?:\s[^<>]{0,300})?(?<!\/)>`
const VALUE_END = String.raw`<\\?\/${PREFIX}value>`
const XML_NAME = String.raw`${startTag('(?:name|key)')}(?:<!\[CDATA\[)?([^<>]{1,200}?)(?:\]\]>)?${END_TAG}`
/** A few simple elements, such as `<type>`, that are neither a name nor a value. */
const XML_SIBLINGS = String.raw`\s*(?:(?:${startTag(String.raw`(?!${PREFIX}(?:name|key|value)[\s>])[\w.-]{1,80}`)}[^<]{0,300}${END_TAG}|<[^<>]{1,300}\/>)\s*){0,5}`
const valueContent = matching(new RegExp(`.*?(?=${VALUE_END}|$)`, 'isy'))

/** As in `<name>password</name><value>…</value>`. */
const XML_ELEMENT_PAIR: Syntax = {
  lead: new RegExp(XML_NAME + XML_SIBLINGS + startTag('value'), 'gi'),
  value: valueContent,
}

/** As in `<value>…</value><name>password</name>`. */
const XML_REVERSED_ELEMENT_PAIR: Syntax = {
  lead: new RegExp(
    String.raw`${startTag('value')}(?=(?:(?!<\\?\/?${PREFIX}value[\s>]).)*${VALUE_END}${XML_SIBLINGS}${XML_NAME})`,
    'gis',
  ),
  value: valueContent,
}

export const IN_XML: readonly Syntax[] = [
  XML_ELEMENT,
  XML_ELEMENT_PAIR,
  XML_REVERSED_ELEMENT_PAIR,
  XML_PAIR,
  XML_ATTRIBUTE_PAIR,
  XML_REVERSED_ATTRIBUTE_PAIR,
  XML_VALUE_ATTRIBUTE,
]
