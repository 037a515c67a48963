// The frame of `verify` and `compare`: an outcome for each interaction, and for whatever could not be checked.

import type { FileState } from '../catalog/file-state.ts'
import { isError } from '../catalog/problems.ts'
import { withoutDocument } from '../catalog/without-documents.ts'
import type { Identity } from '../contract/interaction.ts'
import { reviewFile } from '../lint/review.ts'
import { branchOf } from '../storage/branch.ts'
import { type Filters, filterOf } from './filters.ts'
import { type Checks, type Outcome, skipped, type Verdict } from './outcome.ts'

/** A file, with what it is to be checked against. */
export interface Subject {
  /** What the reports call it. */
  readonly name: string
  readonly state: FileState
  /** Or, when there is nothing to check it against, the one verdict for the whole file. */
  readonly checks: Checks | Verdict
  /** A broker has said that the provider need not satisfy it yet. */
  readonly pending?: boolean
  /** What a broker has to say of it. */
  readonly notices?: readonly string[]
}

export interface Finding {
  readonly outcome: Outcome
  /** Undefined for an outcome of the whole run. */
  readonly subject?: Subject
  /** That of the interaction or message within its file, when the outcome is of one. */
  readonly position?: number
}

const PENDING = { pending: true } as const

async function* checkFile(subject: Subject, selects: (one: Identity) => boolean): AsyncIterable<Finding> {
  const { name: file, checks } = subject
  const state = withoutDocument(subject.state)
  const ofFile = (description: string, verdict: Verdict): Finding => ({
    subject,
    outcome: { file, description, ...(subject.pending && PENDING), seconds: 0, ...verdict },
  })

  async function ofEntry(identity: Identity, check: () => Promise<Verdict>): Promise<Finding> {
    const { description, consumer, provider, comments, position } = identity
    const about = { file, description, consumer, provider, states: identity.states.map(({ name }) => name) }
    const notes = { ...((identity.pending || subject.pending) && PENDING), ...(comments && { comments }) }
    const start = Date.now()
    const verdict = await check()
    return { subject, position, outcome: { ...about, ...notes, seconds: (Date.now() - start) / 1000, ...verdict } }
  }

  if ('result' in checks) {
    yield ofFile('the file', checks)
    return
  }
  const branch = branchOf(state.key)
  if (branch) {
    yield ofFile('the file', skipped(`it belongs to the branch ${branch}; name it or its folder to check it`))
    return
  }
  // No filter hides these: what cannot be read might have been selected.
  const { problems } = reviewFile(state)
  for (const problem of problems) {
    if (!isError(problem) && !problem.leavesOut && state.served) continue
    yield ofFile(problem.place || 'the file', {
      result: isError(problem) ? 'error' : 'skipped',
      reason: problem.message,
    })
  }
  const { interactions = [], messages = [] } = state.served?.peek() ?? {}
  for (const one of interactions.filter(selects)) yield ofEntry(one, () => checks.interaction(one, problems))
  for (const one of messages.filter(selects)) yield ofEntry(one, () => checks.message(one, problems))
}

/** Gives each outcome as soon as it is known. A run that checks nothing ends with an error, under `name`. */
export async function* checkFiles(
  name: string,
  subjects: readonly Subject[],
  filters: Filters,
): AsyncIterable<Finding> {
  const states = subjects.map(({ state }) => state)
  const selects = filterOf(filters, states)
  const results = new Set<Verdict['result']>()
  for (const subject of subjects) {
    for await (const finding of checkFile(subject, selects ?? ((): boolean => true))) {
      results.add(finding.outcome.result)
      yield finding
    }
  }
  if ([...results].some((result) => result !== 'skipped')) return
  const whyNone = selects ? 'the filters select no interaction' : 'there is no interaction'
  const reason = results.size ? 'everything was skipped' : whyNone
  const pending = subjects.length > 0 && subjects.every((subject) => subject.pending) && PENDING
  yield { outcome: { file: name, description: 'nothing was checked', ...pending, seconds: 0, result: 'error', reason } }
}
