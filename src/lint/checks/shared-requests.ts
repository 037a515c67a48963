// Requests that two providers both answer. One URL serves them all, so one provider's callers get the other's answer.
import { BudgetError, withBudget } from '../../base/budget.ts'
import { groupBy } from '../../base/groups.ts'
import { LimitError } from '../../base/limits.ts'
import { memo } from '../../base/memo.ts'
import { cut, quoted } from '../../base/words.ts'
import { hasMethod } from '../../catalog/choosing/selection.ts'
import { ClueIndex } from '../../catalog/indexes/clues/clue-index.ts'
import { type Entry, interactionOf } from '../../catalog/indexes/route-index.ts'
import type { ServedFile } from '../../catalog/served-file.ts'
import type { View } from '../../catalog/view.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import type { Interaction, Problem } from '../../contract/interaction.ts'
import { PathKind } from '../../formats/outline.ts'
import { compareRequest } from '../../matching/request.ts'
import { exampleRequest } from '../../responding/render-request.ts'

/** Entries that a path leads to, as an index keeps them. */
type Group = readonly Entry[]

/** For one interaction. It keeps the work linear where clues cannot tell the candidates apart. */
const MOST_COMPARED = 20

const providerOf = ({ file }: Entry): string => file.outline.provider

/** An entry each of two providers, so that one is not the asker's own. */
const samplesOf = memo((group: Group) =>
  [...groupBy(group, providerOf).values()].slice(0, 2).flatMap((own) => own.slice(0, 1)),
)

const hasSeveralProviders = memo((view: View) => new Set(view.files.map(({ outline }) => outline.provider)).size > 1)

export const clueIndexOf = memo((group: Group) => new ClueIndex(group, (entry) => interactionOf(entry)?.request))

/** One warning for each method and path of the file that another provider answers too. */
export function sharedRequestProblems(view: View, file: ServedFile): Problem[] {
  if (!hasSeveralProviders(view) || file.outline.format.isDocument) return []
  const byLine = new Map<string, Problem>()
  for (const { request, provider, place } of file.peek().interactions) {
    try {
      const example = exampleRequest(request)
      const line = `${example.method} ${example.path}`
      const rival = byLine.has(line) ? undefined : withBudget(() => rivalFor(view, example, provider))
      if (!rival) continue
      const where = [rival.file, rival.place].filter(Boolean).join(', ')
      const remedy = `choose this one with /__provider/${encodeURIComponent(cut(provider))}`
      const message = `${cut(line)} is also answered by the provider ${quoted(rival.provider)} (${where}); ${remedy}`
      byLine.set(line, { severity: 'warning', kind: 'shared-request', place, message })
    } catch (error) {
      // A request that is past a limit is answered by nobody.
      if (!(error instanceof LimitError || error instanceof BudgetError)) throw error
    }
  }
  return [...byLine.values()]
}

/** An interaction of another provider that matches the request. */
function rivalFor(view: View, request: ActualRequest, provider: string): Interaction | undefined {
  let compared = 0
  for (const group of view.indexes.flatMap((index) => [index.byExample(request), ...index.byPattern(request)])) {
    for (const entry of candidatesIn(group, request, provider)) {
      if (providerOf(entry) === provider || !hasMethod(entry, request.method) || !view.serves(entry.file)) continue
      // One that takes any path would overlap with everything, and loses to everything.
      if (entry.route.pathKind === PathKind.any && entry.route.path !== request.path) continue
      const other = interactionOf(entry)
      if (!other || other.leftOutBecause !== undefined) continue
      if (compareRequest(other.request, request).mismatches.length === 0) return other
      if (++compared === MOST_COMPARED) return undefined
    }
  }
  return undefined
}

/** The entries that may match, the cheapest to find first. */
function* candidatesIn(group: Group, request: ActualRequest, provider: string): Iterable<Entry> {
  const samples = samplesOf(group)
  // A group that the provider has to itself is passed over, so that its files stay unopened.
  if (samples.every((entry) => providerOf(entry) === provider)) return
  // Where all providers answer alike, as on a health check, a sample settles it.
  yield* samples
  if (group.length > samples.length) yield* clueIndexOf(group).candidates(request)
}
