// Named values in YAML, and in text that looks like it.
import { matching, quotedOr, type Span, type Syntax } from './syntax.ts'

/** A YAML value that goes on below its key: in lines that are indented further, or in a list. */
export const YAML_BLOCK: Syntax = {
  lead: /(?<![^\n]) *(?:- +)*["']?([\w.-]{1,200})["']?:(?: |(?=\r?\n))/g,
  value(text: string, start: number): Span {
    const indent = text.slice(text.lastIndexOf('\n', start - 1) + 1, start).search(/[^ -]/)
    const nextLine = String.raw`(?:\n *\r?(?=\n))*\n {${indent}}(?:[ \t#]|-(?=\s))[^\n]*`
    return matching(new RegExp(`[^\\n]*(?:${nextLine})+`, 'y'))(text, start)
  },
}

const YAML_NAME = String.raw`(?:name|key): +["']?([\w.-]{1,200})["']?[ \r]*(?![^\n])`
/** To a later line of the same item of a list. */
const YAML_SIBLING = String.raw`(?:\n *[\w.-]{1,80}:[^\n]{0,300}){0,5}?\n *`
const yamlValue = quotedOr(/[|>].*?(?=\n *(?:- |[\w.-]{1,80}:\s)|$)|[^\r\n]*/sy, { escapes: true })

/** As in `- name: DB_PASSWORD`, above `value: …`. */
export const YAML_PAIR: Syntax = {
  lead: new RegExp(String.raw`\b${YAML_NAME}${YAML_SIBLING}value: +`, 'gi'),
  value: yamlValue,
}

export const YAML_REVERSED_PAIR: Syntax = {
  lead: new RegExp(String.raw`(?<![^\n])[ -]{0,80}value: +(?! )(?=[^\n]*${YAML_SIBLING}${YAML_NAME})`, 'gi'),
  value: yamlValue,
}

/** YAML, header lines and GraphQL's arguments, but not its `$variables`. */
export const BARE_MEMBER: Syntax = {
  lead: /(?<![\w.$-])([\w.-]{1,200}):(?:[ \t]+(?![\s$])|(?=\\{0,7}["']))/g,
  value: quotedOr(/[^\r\n]*/y, { escapes: true }),
}
