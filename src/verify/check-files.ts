// The frame of `verify` and `compare`: an outcome for each interaction, and for whatever could not be checked.

import type { FileState } from '../catalog/file-state.ts'
import { isError } from '../catalog/problems.ts'
import type { Identity } from '../contract/interaction.ts'
import { reviewFile } from '../lint/review.ts'
import { branchOf } from '../storage/branch.ts'
import type { LocalFiles } from '../upload/choose-files.ts'
import { type Filters, filterOf } from './filters.ts'
import type { Check, Outcome, Verdict } from './outcome.ts'

/** `name` is what to call them together. */
type Files = Pick<LocalFiles, 'catalog' | 'pathOf'> & { readonly name: string }

type Finding = Omit<Outcome, 'file'>

const skipped = (reason: string): Verdict => ({ result: 'skipped', reason })

function about(identity: Identity, seconds: number): Omit<Finding, 'result'> {
  const { description, consumer, provider, pending, comments } = identity
  const states = identity.states.map(({ name }) => name)
  return {
    description,
    consumer,
    provider,
    states,
    ...(pending && { pending }),
    ...(comments && { comments }),
    seconds,
  }
}

async function* checkFile(state: FileState, selects: (one: Identity) => boolean, check: Check): AsyncIterable<Finding> {
  const branch = branchOf(state.key)
  if (branch) {
    const reason = `it belongs to the branch ${branch}; name it or its folder to check it`
    yield { description: 'the file', seconds: 0, ...skipped(reason) }
    return
  }
  // No filter hides these: what cannot be read might have been selected.
  const { problems } = reviewFile(state)
  for (const problem of problems) {
    if (!isError(problem) && !problem.leavesOut && state.served) continue
    const result = isError(problem) ? 'error' : 'skipped'
    yield { description: problem.place || 'the file', seconds: 0, result, reason: problem.message }
  }
  const { interactions = [], messages = [] } = state.served?.peek() ?? {}
  for (const interaction of interactions.filter(selects)) {
    const start = Date.now()
    const verdict = await check(interaction, problems)
    yield { ...about(interaction, (Date.now() - start) / 1000), ...verdict }
  }
  for (const message of messages.filter(selects))
    yield { ...about(message, 0), ...skipped('it is a message, not HTTP') }
}

/** Gives each outcome as soon as it is known. A run that checks nothing ends with an error. */
export async function* checkFiles(files: Files, filters: Filters, check: Check): AsyncIterable<Outcome> {
  const selects = filterOf(filters, files.catalog)
  const results = new Set<Verdict['result']>()
  for (const state of files.catalog.files) {
    for await (const finding of checkFile(state, selects ?? ((): boolean => true), check)) {
      results.add(finding.result)
      yield { file: files.pathOf(state.key), ...finding }
    }
  }
  if ([...results].some((result) => result !== 'skipped')) return
  const whyNone = selects ? 'the filters select no interaction' : 'there is no interaction'
  const reason = results.size ? 'everything was skipped' : whyNone
  yield { file: files.name, description: 'nothing was checked', seconds: 0, result: 'error', reason }
}
