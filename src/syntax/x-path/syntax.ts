/** A path is malformed, or beyond what the parser reads. */
export class XPathSyntaxError extends Error {}

export interface XPath {
  readonly source: string
  readonly expression: Expression
  /** The nodes that must be there for it to select anything, for those who index it or make up a document. */
  readonly steps: readonly XStep[]
}

export type Operator = 'or' | 'and' | '=' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | 'div' | 'mod' | '|'

export type Expression =
  | { readonly is: 'literal'; readonly value: string | number }
  | { readonly is: 'operation'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly is: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly is: 'filter'; readonly of: Expression; readonly predicates: readonly Expression[] }
  | { readonly is: 'path'; readonly from: 'root' | 'context' | Expression; readonly steps: readonly LocationStep[] }

export const AXES = [
  'child',
  'attribute',
  'self',
  'parent',
  'descendant',
  'descendant-or-self',
  'ancestor',
  'ancestor-or-self',
  'following-sibling',
  'preceding-sibling',
  'following',
  'preceding',
] as const

export type Axis = (typeof AXES)[number]

export interface LocationStep {
  readonly axis: Axis
  readonly test: XName | 'text' | 'node'
  readonly predicates: readonly Expression[]
}

/** What is left undefined may be anything. */
export interface XName {
  readonly local?: string | undefined
  readonly prefix?: string | undefined
  readonly namespace?: string | undefined
}

/** A step downward. With `other`, what is selected lies somewhere else. */
export interface XStep {
  /** Written after `//`. */
  readonly deep: boolean
  readonly node: 'element' | 'attribute' | 'text' | 'self' | 'other'
  readonly name: XName
  /** From 1: the one that is asked for, or how many there must be. */
  readonly position: number
  readonly needs: readonly XNeed[]
}

/** A path from a node that must select something: with the text `equals`, or with one such as `example`. */
export interface XNeed {
  readonly steps: readonly XStep[]
  readonly equals?: string | undefined
  readonly example?: string | undefined
}
