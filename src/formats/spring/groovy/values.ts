// What the expressions of a Groovy contract stand for.
import { cut } from '../../../base/words.ts'
import type { Located } from '../../../syntax/groovy/syntax.ts'
import { isNumber, type JsonNumber, textOf } from '../../../syntax/json/value.ts'

export type Scalar = null | boolean | string | JsonNumber

export type Value = Scalar | Compound

export type Compound =
  | { readonly is: 'list'; readonly items: readonly Value[] }
  | { readonly is: 'map'; readonly entries: ReadonlyMap<string, Value> }
  /** A string with parts that are not plain text. */
  | { readonly is: 'text'; readonly parts: readonly Value[] }
  | { readonly is: 'consumer' | 'producer'; readonly value: Value }
  | { readonly is: 'sides'; readonly consumer: Value; readonly producer: Value }
  | Pattern
  | { readonly is: 'file'; readonly name: string; readonly as: 'text' | 'latin1' | 'bytes' }
  /** `equalTo(…)` and its kin. `type` is the name that YAML gives it. */
  | { readonly is: 'strategy'; readonly type: string; readonly value: Value }
  /** A file in a multipart body. */
  | { readonly is: 'named'; readonly name: Value; readonly content: Value; readonly contentType: Value }
  /** `byRegex(…)` and its kin, with YAML's names. */
  | { readonly is: 'matcher'; readonly type: string; readonly regex?: string; readonly steps?: readonly Step[] }
  | { readonly is: 'execute' | 'fromRequest' }
  | Block
  | { readonly is: 'unknown'; readonly fault: NotUnderstood; readonly startsWith: string }

export interface Pattern {
  readonly is: 'regex'
  readonly regex: string
  /** The type of the example that is made up for it. */
  readonly type: 'string' | 'number' | 'boolean'
  readonly example?: Scalar | undefined
}

export interface Block {
  readonly is: 'block' | 'contract'
  readonly line: number
  readonly steps: readonly Step[]
}

/** A call in a block, such as `status 200`. Any other statement is one without a name, whose value is unknown. */
export interface Step extends Located {
  readonly name: string
  readonly values: readonly Value[]
}

/** A contract holds something that only running it would make clear. */
export class NotUnderstood extends Error {
  readonly line: number

  constructor({ line, source }: Located, why: string) {
    super(`line ${line}: \`${cut(source.slice(0, 400).replace(/\s+/g, ' '))}\` ${why}`)
    this.line = line
  }
}

export const NEEDS_RUNNING = 'is code, and Groovy is read but never run'

export function refuse(at: Located, why = NEEDS_RUNNING): never {
  throw new NotUnderstood(at, why)
}

export const isScalar = (value: Value): value is Scalar =>
  value === null || typeof value !== 'object' || isNumber(value)

export const isKind = <Kind extends Compound['is']>(
  value: Value | undefined,
  is: Kind,
): value is Compound & { readonly is: Kind } => value !== undefined && !isScalar(value) && value.is === is

/** Joins the parts of a string, as far as they are plain. */
export function joined(parts: readonly Value[]): Value {
  const flat = parts.flatMap((part) => (isKind(part, 'text') ? part.parts : [part]))
  return flat.every(isScalar) ? flat.map(textOf).join('') : { is: 'text', parts: flat.filter((part) => part !== '') }
}

/** The values that lie directly within one. */
export function membersOf(value: Compound): readonly Value[] {
  if ('items' in value) return value.items
  if ('entries' in value) return [...value.entries].flat()
  if ('parts' in value) return value.parts
  if ('value' in value) return [value.value]
  if (value.is === 'sides') return [value.consumer, value.producer]
  if (value.is === 'named') return [value.name, value.content, value.contentType]
  const steps = 'steps' in value ? (value.steps ?? []) : []
  return [...steps.flatMap((step) => [step.name, ...step.values]), 'regex' in value ? (value.regex ?? '') : '']
}

/** Whether a value is a closure, or a list or map with one as a member. */
export const holdsClosure = (value: Value): boolean =>
  isKind(value, 'list') || isKind(value, 'map')
    ? membersOf(value).some((member) => isKind(member, 'block'))
    : isKind(value, 'block')
