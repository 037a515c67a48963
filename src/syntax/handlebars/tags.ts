// Splits a template into text and tags, in the dialect of Handlebars.java.
import { cut } from '../../base/words.ts'
import { numberOf } from '../json/value.ts'
import { type Call, type Expression, HandlebarsSyntaxError, type Path } from './tree.ts'

export type Tag =
  | { readonly kind: 'value'; readonly call: Call }
  | { readonly kind: 'open' | 'openInverse' | 'elseIf'; readonly call: Call; readonly blockParams: readonly string[] }
  | { readonly kind: 'else' }
  | { readonly kind: 'close'; readonly name: string }

export const DEEPEST = 50

const LONGEST_TAG = 20_000
const OPENING = /\{\{(~?)(\{\{|#[>*]|[{#^/&>*=]?)/y
const CLOSING = /\s*(\}(?=~\}\}))?(~?)\}\}/y
const WORD = /\s*((?:\[[^\]]*\]|[^\s[\]()=|~{}'"])+)/y
const STRING = /\s*(?:'((?:\\'|[^'])*)'|"((?:\\"|[^"])*)")/y
const HASH_KEY = /\s*([^\s[\]()=|~{}'"]+)\s*=/y
const BLOCK_PARAMS = /\s*as\s*\|([^|{}]*)\|/y
const END_OF_ARGUMENTS = /(?=\s*(?:[)~}]|as\s*\||$))/y
const STEP = /\[([^\]]*)\]|([^./[\]]+)/g
const BEYOND_US: Readonly<Record<string, string>> = {
  '{{': 'a raw block',
  '>': 'a partial',
  '#>': 'a partial',
  '*': 'a decorator',
  '#*': 'a decorator',
  '=': 'a change of delimiters',
}

/** `onSlip` hears of a mistake whose meaning is plain. Throws `HandlebarsSyntaxError`. */
export function splitIntoTags(source: string, onSlip: (message: string) => void): (string | Tag)[] {
  const pieces: (string | Tag)[] = []
  let at = 0
  let trimsNext = false
  const addText = (text: string, trimsEnd: boolean): void => {
    const rest = trimsNext ? text.trimStart() : text
    pieces.push(trimsEnd ? rest.trimEnd() : rest)
    trimsNext = false
  }
  for (let open = source.indexOf('{{'); open >= 0; open = source.indexOf('{{', at)) {
    if (source[open - 1] === '\\') {
      addText(`${source.slice(at, open - 1)}{{`, false)
      at = open + 2
      continue
    }
    addText(source.slice(at, open), source[open + 2] === '~')
    if (source[open + 2] === '!') at = endOfComment(source, open)
    else {
      const reader = new TagReader(source.slice(open, open + LONGEST_TAG))
      pieces.push(reader.tag(onSlip))
      trimsNext = reader.trimsNext
      at = open + reader.at
    }
  }
  addText(source.slice(at), false)
  return pieces.filter((piece) => piece !== '')
}

function endOfComment(source: string, open: number): number {
  const closing = source.startsWith('{{!--', open) ? '--}}' : '}}'
  const end = source.indexOf(closing, open + 3)
  if (end < 0) throw new HandlebarsSyntaxError('a comment that is never closed')
  return end + closing.length
}

/** Reads the one tag at the start of a text. */
class TagReader {
  at = 0
  trimsNext = false
  private readonly text: string

  constructor(text: string) {
    this.text = text
  }

  tag(onSlip: (message: string) => void): Tag {
    const sigil = this.take(OPENING)?.[2] ?? ''
    if (BEYOND_US[sigil]) throw new HandlebarsSyntaxError(`${BEYOND_US[sigil]}, ${this.excerpt()},`)
    const tag = this.content(sigil)
    const [, thirdBrace, tilde] = this.take(CLOSING) ?? this.refuse()
    this.trimsNext = tilde === '~'
    if (sigil === '{' && !thirdBrace && !this.take(/\}/y)) {
      onSlip(`${cut(this.text.slice(0, this.at))} lacks its third closing brace, and was read as if it had one`)
    }
    return tag
  }

  private content(sigil: string): Tag {
    if (sigil === '/') return { kind: 'close', name: this.word() }
    const isElse = sigil === '' && this.take(/\s*else(?=[\s~}])/y) !== undefined
    if ((isElse || sigil === '^') && this.take(END_OF_ARGUMENTS)) return { kind: 'else' }
    const call = this.call(0)
    if (!isElse && sigil !== '#' && sigil !== '^') return { kind: 'value', call }
    const blockParams = this.take(BLOCK_PARAMS)?.[1]?.trim().split(/\s+/) ?? []
    return { kind: isElse ? 'elseIf' : sigil === '#' ? 'open' : 'openInverse', call, blockParams }
  }

  private call(depth: number): Call {
    if (depth > DEEPEST) throw new HandlebarsSyntaxError(`a template with helpers more than ${DEEPEST} deep`)
    const name = pathOf(this.word())
    const params: Expression[] = []
    const hash = new Map<string, Expression>()
    while (!this.take(END_OF_ARGUMENTS)) {
      const key = this.take(HASH_KEY)?.[1]
      if (key === undefined) params.push(this.expression(depth))
      else hash.set(key, this.expression(depth))
    }
    return { kind: 'call', name, params, hash }
  }

  private expression(depth: number): Expression {
    if (this.take(/\s*\(/y)) {
      const call = this.call(depth + 1)
      return this.take(/\s*\)/y) ? call : this.refuse()
    }
    const [, single, double] = this.take(STRING) ?? []
    const text = single?.replaceAll("\\'", "'") ?? double?.replaceAll('\\"', '"')
    if (text !== undefined) return { kind: 'literal', value: text }
    const word = this.word()
    if (word === 'null') return { kind: 'literal', value: null }
    if (word === 'true' || word === 'false') return { kind: 'literal', value: word === 'true' }
    if (/^-?\d{1,15}$/.test(word)) return { kind: 'literal', value: Number(word) }
    return /^-?(?:\d*\.)?\d+$/.test(word) ? { kind: 'literal', value: numberOf(word) } : pathOf(word)
  }

  private word(): string {
    return this.take(WORD)?.[1] ?? this.refuse()
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at
    const match = pattern.exec(this.text) ?? undefined
    if (match) this.at = pattern.lastIndex
    return match
  }

  private excerpt(): string {
    return cut(this.text.slice(0, this.text.indexOf('}}') + 2))
  }

  private refuse(): never {
    const isClosed = this.text.includes('}}')
    throw new HandlebarsSyntaxError(
      isClosed ? `the malformed template ${this.excerpt()}` : 'a template with a "{{" that is never closed',
    )
  }
}

function pathOf(source: string): Path {
  const [start = '', ups = '', self] = /^((?:\.\.(?:\/|$))*)(this(?=[./]|$)|\.(?=\/|$))?/.exec(source) ?? []
  const steps = [...source.slice(start.length).matchAll(STEP)].map(([, bracketed, bare]) => bracketed ?? bare ?? '')
  return { kind: 'path', source, up: Math.ceil(ups.length / 3), isLocal: self !== undefined, steps }
}
