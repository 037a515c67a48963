// Which rules hold at a place in a value: path weights and cascading.

import { groupBy } from '../base/groups.ts'
import { memo } from '../base/memo.ts'
import { NONE } from '../contract/interaction.ts'
import type { PlacedRules, Rule } from '../contract/rule.ts'
import { ANY } from '../syntax/json-path/value-path.ts'
import type { RuleOf } from './rules.ts'

interface Candidate {
  readonly placed: PlacedRules
  /** The specification's weight, times the length of the path as the reference implementation has it. */
  readonly score: number
}

/** One place in a value. Places that no rule path tells apart share a scope, so a long array needs only one. */
export class Scope {
  /** Empty when the value must equal its example. */
  readonly rules: readonly Rule[]
  readonly combine: 'AND' | 'OR'
  /** False when the rules cascade from a place further up. */
  readonly own: boolean
  /** Whether a type rule holds here or at any place further up, even where a closer rule overrides it. */
  readonly typed: boolean
  private readonly depth: number
  private readonly best: Candidate | undefined
  private readonly deeper: readonly Candidate[]
  private named: Map<string | number, Scope> | null | undefined
  private other: Scope | undefined

  /** `candidates` are the rules whose paths agree with this place as far as it goes. */
  constructor(candidates: readonly Candidate[], depth: number, parent?: Scope) {
    let best = parent?.best
    for (const candidate of candidates) {
      if (candidate.placed.path.length === depth) best = better(best, candidate)
    }
    const deeper = candidates.filter(({ placed }) => placed.path.length > depth)
    this.rules = best?.placed.rules ?? NONE
    this.combine = best?.placed.combine ?? 'AND'
    this.own = best !== parent?.best
    this.typed = parent?.typed === true || this.has('type')
    this.depth = depth
    this.best = best
    this.deeper = deeper.length > 0 ? deeper : NONE
  }

  /** The scope of a key or an index. */
  child(step: string | number): Scope {
    if (this.deeper.length === 0 && !this.own) return this
    if (this.named === undefined) this.named = this.namedChildren()
    const named = this.named?.get(step)
    if (named) return named
    this.other ??= new Scope(this.deeper.filter(this.isWildcard, this), this.depth + 1, this)
    return this.other
  }

  /** A rule of this kind that was written for this very place. */
  ownRule<Match extends Rule['match']>(match: Match): RuleOf<Match> | undefined {
    return this.own ? this.rules.find((rule): rule is RuleOf<Match> => rule.match === match) : undefined
  }

  has(match: Rule['match']): boolean {
    return this.rules.some((rule) => rule.match === match)
  }

  private isWildcard({ placed }: Candidate): boolean {
    return placed.path[this.depth] === ANY
  }

  private namedChildren(): Map<string | number, Scope> | null {
    const named = this.deeper.filter((candidate) => !this.isWildcard(candidate))
    const groups = groupBy(named, ({ placed }) => String(placed.path[this.depth]))
    if (groups.size === 0) return null
    const wildcards = this.deeper.filter(this.isWildcard, this)
    const children = new Map<string | number, Scope>()
    for (const [key, group] of groups) {
      const scope = new Scope([...group, ...wildcards], this.depth + 1, this)
      children.set(key, scope)
      if (/^\d+$/.test(key)) children.set(Number(key), scope)
    }
    return children
  }
}

function better(best: Candidate | undefined, next: Candidate): Candidate {
  if (!best || next.score > best.score) return next
  if (next.score < best.score) return best
  const [a, b] = [best.placed, next.placed]
  if (b.path.length > a.path.length) return next
  const samePlace = a.path.every((step, at) => step === b.path[at])
  if (!samePlace || a.combine === 'OR' || b.combine === 'OR') return best
  return { score: best.score, placed: { ...a, rules: [...a.rules, ...b.rules] } }
}

/** The rules as given, and those that each `eachValue` stands for, one step further down. */
function withEachValue(placed: PlacedRules): PlacedRules[] {
  const below = placed.rules.flatMap((rule) =>
    rule.match === 'eachValue' ? withEachValue({ path: [...placed.path, ANY], rules: rule.rules, combine: 'AND' }) : [],
  )
  return placed.rules.length > 0 ? [placed, ...below] : []
}

function candidateOf(placed: PlacedRules): Candidate {
  const weight = placed.path.reduce<number>((product, step) => (step === ANY ? product : product * 2), 2)
  return { placed, score: weight * (placed.path.length + 1) }
}

const NO_RULES = new Scope(NONE, 0)
const rootScope = memo((rules: readonly PlacedRules[]) => new Scope(rules.flatMap(withEachValue).map(candidateOf), 0))

/** The scope of a whole value. */
export const scopeOf = (rules: readonly PlacedRules[]): Scope => (rules.length === 0 ? NO_RULES : rootScope(rules))
