// Of the stubs of one priority, WireMock prefers the one that it loaded last, and it loads files in whatever order the
// file system lists them. So where two files match one request, nobody can say which answer their authors are used to.
import { BudgetError, withBudget } from '../../base/budget.ts'
import { LimitError } from '../../base/limits.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import { cut } from '../../base/words.ts'
import { choose } from '../../catalog/choosing/choose.ts'
import { hasMethod } from '../../catalog/choosing/selection.ts'
import { interactionOf } from '../../catalog/indexes/route-index.ts'
import { stepOf } from '../../catalog/scenario-steps.ts'
import type { View } from '../../catalog/view.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { DEFAULT_PRIORITY, type Interaction, type Problem } from '../../contract/interaction.ts'
import { FIRST_STATE, type Scenario } from '../../contract/scenario.ts'
import { isSourceOf } from '../../formats/spring/neighbouring-files.ts'
import { compareRequest } from '../../matching/request.ts'
import { exampleRequest } from '../../responding/render-request.ts'
import { clueIndexOf } from './shared-requests.ts'

/** For one stub. It keeps the work linear where clues cannot tell the candidates apart. */
const MOST_CANDIDATES = 200
const MOST_NAMED = 5

const priorityOf = ({ priority }: Interaction): number => priority ?? DEFAULT_PRIORITY

const whereIs = ({ file, place }: Interaction): string => (place ? `${file} (${place})` : file)

/** `view` holds the files of the stub's provider. A request that is past a limit is answered by nobody. */
export const equalPriorityProblems = (view: View, stub: Interaction): Problem[] =>
  undefinedOn([LimitError, BudgetError], () => withBudget(() => warningsOf(view, stub))) ?? []

function warningsOf(view: View, stub: Interaction): Problem[] {
  const example = exampleRequest(stub.request)
  const matches = ({ request }: Interaction): boolean => compareRequest(request, example).mismatches.length === 0
  const rivals = candidatesFor(view, example).filter((other) => areUnordered(view, stub, other) && matches(other))
  if (!rivals.length || !matches(stub)) return []

  const step = stepOf(view, stub)
  const scenarioState = ({ name }: Scenario): string => (name === step?.name && step.requires) || FIRST_STATE
  const verdict = choose(view, example, { states: [], scenarioState })
  if (verdict.result === 'miss') return []
  const winner = verdict.interaction
  if (priorityOf(winner) < priorityOf(stub) && !winner.scenario) return []

  const more = rivals.length > MOST_NAMED ? ` and ${rivals.length - MOST_NAMED} more` : ''
  const others = rivals.slice(0, MOST_NAMED).map(whereIs).join(', ') + more
  const line = cut(`${example.method} ${example.path}`)
  const chosen = winner === stub ? 'this one' : whereIs(winner)
  const message = `${line} fits this stub and ${others}, and no priority decides; here it goes to ${chosen}`
  return [{ severity: 'warning', kind: 'equal-priority', place: stub.place, message }]
}

function candidatesFor(view: View, request: ActualRequest): Interaction[] {
  const groups = view.indexes.flatMap((index) => [index.byExample(request), ...index.byPattern(request)])
  const entries = groups.flatMap((group) => (group.length > 1 ? clueIndexOf(group).candidates(request) : group))
  const possible = [...new Set(entries)].filter((entry) => hasMethod(entry, request.method))
  return possible.slice(0, MOST_CANDIDATES).flatMap((entry) => interactionOf(entry) ?? [])
}

/** Whether nothing in the files puts one of two stubs first, or keeps them apart. */
function areUnordered(view: View, a: Interaction, b: Interaction): boolean {
  if (a === b || !b.request.conditions || priorityOf(a) !== priorityOf(b)) return false
  if (a.list !== undefined && a.list === b.list && a.file === b.file) return false
  if (isSourceOf(a.file, b.file) || isSourceOf(b.file, a.file)) return false
  const [own, other] = [stepOf(view, a), stepOf(view, b)]
  const takeTurns = own?.name === other?.name && own?.requires !== undefined && other?.requires !== undefined
  return !takeTurns || own.requires === other.requires
}
