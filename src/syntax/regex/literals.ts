import { undefinedOn } from '../../base/undefined-on.ts'
import { parsePattern } from './parse.ts'
import { fixedTextOf, isSpacedText } from './spaced-text.ts'
import { type Node, RegexSyntaxError } from './syntax.ts'

// Most path patterns are text, simple classes and simple quantifiers. The runtime's engine splits those
// in a few calls, where a parser that has not been warmed up would be slow to start. At 10,000
// interactions that is more than a tenth of the first answer's time.
const CHAR = String.raw`(?:[\w/:;,=@%~!&'"<> -]|\\[/.?+*$|(){}-])`
const SET = String.raw`(?:\.|\\[dwsDWS]|\[\^?(?:a-[fz]|A-[FZ]|[01]-9|[\w/.:@%~+?#](?!-[^\]])|\\[dws/.-](?!-[^\]]))+-?\])`
const COUNT = String.raw`(?:[*+?]|\{\d{1,4},?\}|\{[01],[1-9]\d{0,3}\})`
const SIMPLE_PATTERN = new RegExp(`^\\^?(?:${CHAR}|${SET}${COUNT}?|\\(${SET}${COUNT}?\\))*\\$?$`)
const SIMPLE_GAP = /(?:\\[dwsDWS]|\[[^\]]*\]|\{[\d,]+\}|(?<!\\)[.*+?()^$])+/g
const SIMPLE_LENGTH = 300

const BACKSLASH = /\\/g
const BEYOND_ASCII = /[\x80-\uffff]/g
const GAP = '\x80'
const ASCII_RUN = /[^\x80-\uffff]+/g

/** Runs of ASCII text, in lower case, that every match contains if ASCII case is ignored. None for an invalid pattern. */
export function requiredLiterals(source: string): string[] {
  return outline(source).toLowerCase().match(ASCII_RUN) ?? []
}

/** As `requiredLiterals`, for a match from which all white space has been removed. These runs can be much longer. */
export function requiredLiteralsWithoutSpace(source: string): string[] {
  const text = isSpacedText(source) ? fixedTextOf(source).replace(BEYOND_ASCII, GAP) : outline(source)
  return text.replace(/\s+/g, '').toLowerCase().match(ASCII_RUN) ?? []
}

/** What every match looks like: its fixed text, with a `GAP` wherever it may vary. */
function outline(source: string): string {
  if (source.length <= SIMPLE_LENGTH && SIMPLE_PATTERN.test(source)) {
    return source.replace(SIMPLE_GAP, GAP).replace(BACKSLASH, '')
  }
  return undefinedOn([RegexSyntaxError], () => outlineOf(parsePattern(source).root)) ?? ''
}

function outlineOf(node: Node): string {
  switch (node.kind) {
    case 'text':
      return node.text.replace(BEYOND_ASCII, GAP)
    case 'sequence':
      return node.items.map(outlineOf).join('')
    case 'group':
    case 'atomic':
      return outlineOf(node.body)
    case 'repeat':
      return node.min === 0 ? GAP : GAP + outlineOf(node.body) + GAP
    default:
      return GAP
  }
}
