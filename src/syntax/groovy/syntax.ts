// The declarative part of Groovy as a tree. Whatever lies outside that part is kept as `code`.
import type { JsonNumber } from '../json/value.ts'

/** The text is not Groovy, whichever part of the language one takes. */
export class GroovySyntaxError extends Error {
  readonly line: number

  constructor(line: number, message: string) {
    super(message)
    this.line = line
  }
}

export interface Located {
  readonly line: number
  /** As it is written. */
  readonly source: string
}

export type Entry = readonly [key: Expression, value: Expression]

export type Expression = Located & Form

export type Form =
  | { readonly is: 'literal'; readonly value: null | boolean | string | JsonNumber }
  | { readonly is: 'template'; readonly parts: readonly (string | Expression)[] }
  | { readonly is: 'list'; readonly items: readonly Expression[] }
  | { readonly is: 'map'; readonly entries: readonly Entry[] }
  | { readonly is: 'name'; readonly name: string }
  | { readonly is: 'property'; readonly of: Expression; readonly name: string }
  /** As in Groovy, named arguments are one map that comes first, and a trailing closure comes last. */
  | { readonly is: 'call'; readonly of?: Expression; readonly name: string; readonly args: readonly Expression[] }
  | { readonly is: 'closure'; readonly body: readonly Statement[] }
  | { readonly is: 'sum'; readonly terms: readonly Expression[] }
  /** `~'…'` */
  | { readonly is: 'pattern'; readonly of: Expression }
  | { readonly is: 'cast'; readonly of: Expression; readonly type: string }
  /** `inside` is what could be read within its brackets. */
  | { readonly is: 'code'; readonly inside: readonly Expression[] }

export type Statement = Located & StatementForm

export type StatementForm =
  /** `name` is the alias or the last word of `path`, which may be `*`. */
  | { readonly is: 'import'; readonly path: string; readonly name: string }
  /** `type` is the last word before a declared name, such as `String` or `def`, without any `<…>`. */
  | {
      readonly is: 'declare' | 'assign' | 'label'
      readonly name: string
      readonly value: Expression
      readonly type?: string
    }
  | { readonly is: 'expression' | 'return'; readonly value: Expression }

/** The expressions that lie directly within one. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.is) {
    case 'template':
      return expression.parts.filter((part) => typeof part !== 'string')
    case 'list':
      return expression.items
    case 'map':
      return expression.entries.flat()
    case 'call':
      return expression.of ? [expression.of, ...expression.args] : expression.args
    case 'closure':
      return expression.body.flatMap((statement) => ('value' in statement ? [statement.value] : []))
    case 'sum':
      return expression.terms
    case 'code':
      return expression.inside
    default:
      return 'of' in expression ? [expression.of] : []
  }
}
