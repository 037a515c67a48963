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

const IN_RESPONSE = /^(?:interactions\[\d+\]\.)?response\b|^messages\[/

const reviews = new WeakMap<FileState, Review>()

export function contractProblems({ problems, interactions, messages, moreProblems }: Contract): Problem[] {
  const items = [...interactions.filter(({ documented }) => !documented), ...messages]
  const ofSchemas = interactions.flatMap(({ documented }) => documented?.exampleProblems() ?? [])
  const found = items.flatMap((item) => [...ruleProblems(item), ...generatorProblems(item)])
  return [...problems, ...found, ...ofSchemas, ...(moreProblems?.() ?? [])].map(bySide)
}

/** Readers treat all rules alike, but only those of a request decide which interaction answers. */
function bySide(problem: Problem): Problem {
  const isBrokenRule = problem.severity === 'warning' && problem.kind === 'broken-rule'
  return isBrokenRule && IN_RESPONSE.test(problem.place) ? { ...problem, kind: 'broken-response-rule' } : problem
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
