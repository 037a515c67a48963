// Reads Groovy without running it. A statement or argument outside the declarative part becomes `code`,
// and what stands beside it is still read.
import { groovyNumber } from './numbers.ts'
import { isGroup, isSign, splitAt, statementsIn, type Tokens, wordOf } from './pieces.ts'
import type { Entry, Expression, Form, Located, Statement, StatementForm } from './syntax.ts'
import { type Group, type Token, tokensOf } from './tokens.ts'

const CONSTANTS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
])
const KEYWORDS = new Set(
  'as assert break case catch class continue def do else enum extends finally for if implements in instanceof interface new switch throw trait try while'.split(
    ' ',
  ),
)
/** What stands before a variable's name: `def`, or modifiers and a type. */
const TYPE =
  /^(?:@Field\s+)?(?:(?:static|final|private)\s+)*(?:def|var|final|int|long|double|float|boolean|(?:[a-z]\w*\.)*[A-Z][\w.]*(?:<[\w\s,.?<>]*>)?(?:\[\])?)$/
const LONGEST_TYPE = 200
/** Tokens in a chain such as `a.b().c`, which becomes as deep a tree. */
const LONGEST_CHAIN = 24

/** Throws `GroovySyntaxError` and `LimitError`. */
export function parseGroovy(source: string): Statement[] {
  const text = source.replace(/\r\n?/g, '\n')
  return new Parser(text).statements(tokensOf(text))
}

class Parser {
  private readonly text: string
  /** Each group is read once, though it is asked for again when what holds it turns out to be code. */
  private readonly contents = new Map<Group, readonly Expression[]>()

  constructor(text: string) {
    this.text = text
  }

  statements(tokens: Tokens): Statement[] {
    return statementsIn(tokens)
      .filter(([first]) => wordOf(first) !== 'package')
      .map((own) => ({ ...this.statement(own), ...this.locate(own) }))
  }

  private statement(tokens: Tokens): StatementForm {
    const first = wordOf(tokens[0])
    if (first === 'import') {
      const [path = '', alias] = this.locate(tokens.slice(wordOf(tokens[1]) === 'static' ? 2 : 1)).source.split(
        /\sas\s/,
      )
      return { is: 'import', path: path.trim(), name: (alias ?? path.slice(path.lastIndexOf('.') + 1)).trim() }
    }
    if (first === 'return' && tokens.length > 1) return { is: 'return', value: this.command(tokens.slice(1)) }
    if (first && isSign(tokens[1], ':') && tokens.length > 2) {
      return { is: 'label', name: first, value: this.command(tokens.slice(2)) }
    }
    const equals = tokens.findIndex((token) => isSign(token, '='))
    const name = wordOf(tokens[equals - 1])
    if (name && equals < tokens.length - 1) {
      const type = this.locate(tokens.slice(0, equals - 1)).source
      const is = equals === 1 ? 'assign' : type.length < LONGEST_TYPE && TYPE.test(type) && 'declare'
      if (is)
        return {
          is,
          name,
          type: /\w*(?:\[\])?$/.exec(type.replace(/<.*>/s, ''))?.[0] ?? '',
          value: this.command(tokens.slice(equals + 1)),
        }
    }
    return { is: 'expression', value: this.command(tokens) }
  }

  /** An expression, or a call without parentheses such as `header 'a', 'b'`. */
  private command(tokens: Tokens): Expression {
    const [first, second] = tokens
    const name = wordOf(first)
    const startsArgument = second?.is === 'string' || second?.is === 'number' || second?.is === 'word'
    if (!name || KEYWORDS.has(name) || !startsArgument || wordOf(second) === 'as') return this.expression(tokens)
    return { is: 'call', name, args: this.argumentsIn(tokens.slice(1)), ...this.locate(tokens) }
  }

  private expression(tokens: Tokens): Expression {
    const form = this.form(tokens) ?? { is: 'code', inside: tokens.filter(isGroup).flatMap((one) => this.inside(one)) }
    return { ...form, ...this.locate(tokens) }
  }

  private form(tokens: Tokens): Form | undefined {
    const terms = splitAt('+', tokens)
    if (terms.some((term) => !term.length)) return undefined
    if (terms.length > 1) return { is: 'sum', terms: terms.map((term) => this.expression(term)) }
    const as = tokens.findIndex((token) => wordOf(token) === 'as')
    if (as < 0) return this.signed(tokens)
    const of = this.signed(tokens.slice(0, as))
    const type = this.locate(tokens.slice(as + 1)).source
    return of && { is: 'cast', of: { ...of, ...this.locate(tokens.slice(0, as)) }, type }
  }

  private signed(tokens: Tokens): Form | undefined {
    const [first, second] = tokens
    if (isSign(first, '-') && second?.is === 'number' && tokens.length === 2) return numberForm(second.text, true)
    if (!isSign(first, '~')) return this.chain(tokens)
    const of = this.chain(tokens.slice(1))
    return of && { is: 'pattern', of }
  }

  /** A value with the properties and calls that follow it. */
  private chain(tokens: Tokens): Expression | undefined {
    const start = tokens[0] && tokens.length <= LONGEST_CHAIN && this.primary(tokens[0])
    if (!start) return undefined
    let result: Expression = { ...start, ...this.locate(tokens.slice(0, 1)) }
    for (let at = 1; at < tokens.length; at++) {
      const token = tokens[at] as Token
      const name = isSign(token, '.') ? wordOf(tokens[++at]) : undefined
      const form: Form | undefined = name ? { is: 'property', of: result, name } : this.called(result, token)
      if (!form) return undefined
      result = { ...form, ...this.locate(tokens.slice(0, at + 1)) }
    }
    return result
  }

  private called(callee: Expression, token: Token): Form | undefined {
    if (token.is !== '(' && token.is !== '{') return undefined
    const args = this.inside(token)
    if (callee.is === 'name' || callee.is === 'property') return { ...callee, is: 'call', args }
    return callee.is === 'call' && token.is === '{' ? { ...callee, args: [...callee.args, ...args] } : undefined
  }

  private primary(token: Token): Form | undefined {
    if (token.is === 'number') return numberForm(token.text, false)
    if (token.is === 'string') {
      const parts = token.parts.map((part) => (typeof part === 'string' ? part : this.interpolated(part)))
      return parts.length === 1 ? { is: 'literal', value: parts[0] as string } : { is: 'template', parts }
    }
    if (isGroup(token)) {
      const [only, ...others] = this.inside(token)
      return others.length ? undefined : only
    }
    if (token.is !== 'word' || KEYWORDS.has(token.text)) return undefined
    const value = CONSTANTS.get(token.text)
    return value === undefined ? { is: 'name', name: token.text } : { is: 'literal', value }
  }

  private interpolated(group: Group): Expression {
    const [only, ...others] = statementsIn(group.tokens)
    return only && !others.length ? this.command(only) : { is: 'code', inside: [], ...this.locate([group]) }
  }

  /** The arguments in parentheses, or else one list, map or closure. */
  private inside(group: Group): readonly Expression[] {
    const contents =
      this.contents.get(group) ??
      (group.is === '(' ? this.argumentsIn(group.tokens) : [{ ...this.bracketed(group), ...this.locate([group]) }])
    this.contents.set(group, contents)
    return contents
  }

  private bracketed({ is, tokens }: Group): Form {
    // A closure's parameters, before the arrow, are left as names without a value.
    const arrow = tokens.findIndex((token) => isSign(token, '->'))
    const hasParameters = tokens.slice(0, arrow).every((token) => /word|newline/.test(token.is) || isSign(token, ','))
    if (is === '{') return { is: 'closure', body: this.statements(hasParameters ? tokens.slice(arrow + 1) : tokens) }
    if (tokens.length === 1 && isSign(tokens[0], ':')) return { is: 'map', entries: [] }
    const { items, entries } = this.members(tokens)
    if (!entries.length) return { is: 'list', items }
    return items.length ? { is: 'code', inside: items } : { is: 'map', entries }
  }

  private argumentsIn(tokens: Tokens): Expression[] {
    const { items, entries } = this.members(tokens)
    return entries.length ? [{ is: 'map', entries, ...this.locate(tokens) }, ...items] : items
  }

  private members(tokens: Tokens): { items: Expression[]; entries: Entry[] } {
    const items: Expression[] = []
    const entries: Entry[] = []
    const pieces = splitAt(',', tokens)
    if (!pieces.at(-1)?.length) pieces.pop()
    for (const piece of pieces) {
      if (!piece.length) items.push({ is: 'code', inside: [], ...this.locate(tokens) })
      else if (!isSign(piece[1], ':') || piece.length < 3) items.push(this.expression(piece))
      else entries.push([this.key(piece.slice(0, 1)), this.expression(piece.slice(2))])
    }
    return { items, entries }
  }

  /** A bare word is a key as it stands, and no variable. */
  private key(tokens: Tokens): Expression {
    const value = wordOf(tokens[0])
    return value === undefined ? this.expression(tokens) : { is: 'literal', value, ...this.locate(tokens) }
  }

  private locate(tokens: Tokens): Located {
    const [first] = tokens
    return { line: first?.line ?? 1, source: first ? this.text.slice(first.start, tokens.at(-1)?.end) : '' }
  }
}

function numberForm(literal: string, isNegative: boolean): Form | undefined {
  const value = groovyNumber(literal, isNegative)
  return value === undefined ? undefined : { is: 'literal', value }
}
