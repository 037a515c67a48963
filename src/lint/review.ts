// Every problem of a file, which takes reading it whole and trying its rules.

import type { FileState } from '../catalog/file-state.ts'
import { fileError } from '../catalog/problems.ts'
import type { Contract, Problem } from '../contract/interaction.ts'
import { generatorProblems } from './checks/generators.ts'
import { ruleProblems } from './checks/rules.ts'

export interface Review {
  readonly interactions: number
  readonly messages: number
  readonly problems: readonly Problem[]
}

const reviews = new WeakMap<FileState, Review>()

export function contractProblems({ problems, interactions, messages }: Contract): Problem[] {
  const items = [...interactions, ...messages]
  return [...problems, ...items.flatMap((item) => [...ruleProblems(item), ...generatorProblems(item)])]
}

export function reviewFile(state: FileState): Review {
  const known = reviews.get(state)
  if (known) return known
  const contract = state.served?.peek()
  const review = {
    interactions: contract?.interactions.length ?? 0,
    messages: contract?.messages.length ?? 0,
    problems: state.error || !contract ? fileError(state) : contractProblems(contract),
  }
  reviews.set(state, review)
  return review
}
