// Groovy's text as tokens, nested by their brackets.
import { LIMITS, LimitError } from '../../base/limits.ts'
import { type Quoting, quotingAt, unescaped } from './quoting.ts'
import { GroovySyntaxError } from './syntax.ts'

export interface Span {
  readonly line: number
  readonly start: number
  readonly end: number
}

export type Group = Span & { readonly is: '(' | '[' | '{'; readonly tokens: readonly Token[] }

export type Token =
  | Group
  | (Span & { readonly is: 'word' | 'number' | 'sign' | 'newline'; readonly text: string })
  /** A group among the parts is an interpolation. */
  | (Span & { readonly is: 'string'; readonly parts: readonly (string | Group)[] })

const BLANK = /[ \t\f\u00a0]+|\\\n|\/\/[^\n]*|^#![^\n]*/y
const WORD = /[\p{L}_$][\p{L}\d_$]*/uy
const NUMBER = /0[xX][\da-fA-F_]+[lLiIgG]?|0[bB][01_]+[lLiIgG]?|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?[lLiIgGdDfF]?/y
const SIGN = /->|\?[.:]|\*\.|\.\.<?|\+\+|--|&&|\|\||==~|=~|[-+*/%=!<>&|^]=|[^\n]/y
/** After a bare `$` in a string. */
const NAME_IN_STRING = /[\p{L}_][\p{L}\d_]*/uy
const DOT_IN_STRING = /\.(?=[\p{L}_])/uy
const CLOSING = { '(': ')', '[': ']', '{': '}' } as const

/** Line breaks must be `\n`. Throws `GroovySyntaxError` and `LimitError`. */
export const tokensOf = (text: string): Token[] => new Lexer(text).tokens(undefined, 0)

class Lexer {
  private readonly text: string
  private at = 0
  private line = 1

  constructor(text: string) {
    this.text = text
  }

  /** Reads up to the bracket that closes `open`, or without one to the end. */
  tokens(open: Group['is'] | undefined, depth: number): Token[] {
    if (depth > LIMITS.groovyDepth) throw new LimitError('groovyDepth', `The nesting at line ${this.line}`)
    const { line } = this
    const tokens: Token[] = []
    for (let next = this.skipBlanks(); next !== undefined; next = this.skipBlanks()) {
      if (')]}'.includes(next)) {
        if (!open || next !== CLOSING[open]) throw new GroovySyntaxError(this.line, `this "${next}" closes nothing`)
        this.at++
        return tokens
      }
      const token = this.token(next, tokens.at(-1), depth)
      // Only between statements does a line break mean something.
      if (token.is !== 'newline' || (open ?? '{') === '{') tokens.push(token)
    }
    if (open) throw new GroovySyntaxError(line, `this "${open}" is never closed`)
    return tokens
  }

  private token(next: string, previous: Token | undefined, depth: number): Token {
    if (next === '(' || next === '[' || next === '{') return this.group(next, depth)
    const mayDivide = previous !== undefined && previous.is !== 'sign' && previous.is !== 'newline'
    const quoting = quotingAt(this.text, this.at, mayDivide)
    if (quoting) return this.string(quoting, depth)
    const token = this.take('word', WORD) ?? this.take('number', NUMBER) ?? this.take('sign', SIGN)
    return token ?? { is: 'newline', text: '\n', line: this.line++, start: this.at++, end: this.at }
  }

  private group(is: Group['is'], depth: number): Group {
    const [line, start] = [this.line, this.at++]
    const tokens = this.tokens(is, depth + 1)
    return { is, tokens, line, start, end: this.at }
  }

  private string(quoting: Quoting, depth: number): Token {
    const { text, line, at: start } = this
    const parts: (string | Group)[] = []
    let literal = ''
    this.at += quoting.open.length
    while (!text.startsWith(quoting.close, this.at)) {
      const next = text[this.at]
      if (next === undefined || (next === '\n' && !quoting.spansLines)) {
        throw new GroovySyntaxError(line, 'this string is never closed')
      }
      const escaped = unescaped(quoting, text, this.at, this.line)
      const value = !escaped && next === '$' && quoting.interpolates ? this.interpolation(depth) : undefined
      if (value) {
        parts.push(literal, value)
        literal = ''
      } else {
        literal += escaped?.text ?? next
        this.moveTo(this.at + (escaped?.length ?? 1))
      }
    }
    this.at += quoting.close.length
    return { is: 'string', parts: [...parts, literal], line, start, end: this.at }
  }

  /** `${…}` or `$a.b`. Undefined for a dollar sign that stands for itself. */
  private interpolation(depth: number): Group | undefined {
    const start = this.at++
    if (this.text[this.at] === '{') return this.group('{', depth)
    const tokens: Token[] = []
    for (let name = this.take('word', NAME_IN_STRING); name; name = this.take('word', NAME_IN_STRING)) {
      const dot = this.take('sign', DOT_IN_STRING)
      tokens.push(...(dot ? [name, dot] : [name]))
    }
    if (tokens.length) return { is: '{', tokens, line: this.line, start, end: this.at }
    this.at = start
    return undefined
  }

  private take(is: 'word' | 'number' | 'sign', pattern: RegExp): Token | undefined {
    const start = this.at
    pattern.lastIndex = start
    if (!pattern.test(this.text)) return undefined
    this.at = pattern.lastIndex
    return { is, text: this.text.slice(start, this.at), line: this.line, start, end: this.at }
  }

  /** Passes spaces and comments, and gives the character after them. */
  private skipBlanks(): string | undefined {
    for (;;) {
      BLANK.lastIndex = this.at
      if (BLANK.test(this.text)) this.moveTo(BLANK.lastIndex)
      else if (this.text.startsWith('/*', this.at)) {
        const end = this.text.indexOf('*/', this.at + 2)
        if (end < 0) throw new GroovySyntaxError(this.line, 'this comment is never closed')
        this.moveTo(end + 2)
      } else return this.text[this.at]
    }
  }

  private moveTo(end: number): void {
    for (; this.at < end; this.at++) if (this.text[this.at] === '\n') this.line++
  }
}
