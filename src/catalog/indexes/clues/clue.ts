// A clue is something that every request which matches an interaction is sure to have. Clues only narrow the
// candidates; the comparison still decides. So a clue may be left out freely, but must never ask for too much.
import type { Subject } from '../../../contract/condition.ts'
import type { Rule } from '../../../contract/rule.ts'
import { requiredLiteralsWithoutSpace } from '../../../syntax/regex/literals.ts'

/** Where to look: among the named values of a body or the query, or at one subject. */
export type Source = 'json' | 'xml' | 'form' | 'query' | Subject

export interface Spot {
  readonly source: Source
  /** A key, an element, `@attribute` or a parameter, at any depth. The items of an array have `KEY[]`. */
  readonly name: string
}

export interface Clue extends Spot {
  readonly test: 'exists' | 'equals' | 'contains'
  readonly text: string
}

/** A long literal is cut into pieces, so that a request with one fault in it still has most of them. */
const PIECE_LENGTH = 24

/** Drops what some comparison overlooks: white space, case, and whether a plus stands for a space. */
export const squeezed = (text: string): string => text.replace(/[\s+]+/g, '').toLowerCase()

export const isNumeral = (text: string): boolean => /^-?\d{1,100}(?:\.\d{1,100})?(?:e-?\d{1,9})?$/.test(text)

/** One spelling for all that may count as equal to a squeezed text. */
export const spellingOf = (text: string): string => (isNumeral(text) ? String(Number(text)) : text)

export const exists = (spot: Spot): Clue[] => [{ ...spot, test: 'exists', text: '' }]

/** An empty value may stand for an absent one, so it is no clue. */
export function equals(spot: Spot, value: string): Clue[] {
  const text = spellingOf(squeezed(value))
  return text ? [{ ...spot, test: 'equals', text }] : []
}

export function contains(spot: Spot, literals: readonly string[]): Clue[] {
  return literals.flatMap((literal) => piecesOf(squeezed(literal))).map((text) => ({ ...spot, test: 'contains', text }))
}

function piecesOf(literal: string): string[] {
  const pieces: string[] = []
  for (let start = 0; start < literal.length; start += PIECE_LENGTH) {
    const end = Math.min(literal.length, start + PIECE_LENGTH)
    pieces.push(literal.slice(Math.max(0, end - PIECE_LENGTH), end))
  }
  return pieces
}

export const asciiRunsOf = (text: string): string[] => text.match(/[^\x80-\uffff]+/g) ?? []

/** The clues that a value which passes one rule must have. */
export function cluesOfRule(spot: Spot, rule: Rule, example: string | undefined): Clue[] {
  if (rule.match === 'equality') return example === undefined ? [] : equals(spot, example)
  if (rule.match === 'include') return contains(spot, asciiRunsOf(rule.value))
  return rule.match === 'regex' ? contains(spot, requiredLiteralsWithoutSpace(rule.regex)) : []
}
