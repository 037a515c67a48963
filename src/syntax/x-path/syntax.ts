/** A path is malformed, or beyond what the parser reads. */
export class XPathSyntaxError extends Error {}

export interface XPath {
  readonly source: string
  readonly steps: readonly XStep[]
}

export interface XStep {
  /** Written after `//`. */
  readonly deep: boolean
  readonly node: 'element' | 'attribute' | 'text' | 'self'
  readonly name: XName
  readonly predicates: readonly XPredicate[]
}

/** What is left undefined may be anything. */
export interface XName {
  readonly local?: string | undefined
  readonly prefix?: string | undefined
  readonly namespace?: string | undefined
}

/** A position from 1, a name, or a relative path that selects something, with that text if `equals` is given. */
export type XPredicate =
  number | { readonly name: XName } | { readonly steps: readonly XStep[]; readonly equals: string | undefined }

/** The names that a step asks for: its own, and those in its predicates. */
export const namesOf = ({ name, predicates }: XStep): XName[] => [
  name,
  ...predicates.flatMap((one) => (typeof one === 'object' && 'name' in one ? one.name : [])),
]
