// What is wrong with the responses of an OpenAPI document, beside other files and once its bodies are made.
import { BudgetError } from '../../base/budget.ts'
import { LimitError } from '../../base/limits.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import { cut, quoted } from '../../base/words.ts'
import { choose } from '../../catalog/choosing/choose.ts'
import type { View } from '../../catalog/view.ts'
import type { Documented, Interaction, Problem } from '../../contract/interaction.ts'
import { compareRequest } from '../../matching/request.ts'
import { exampleRequest } from '../../responding/render-request.ts'

export function documentProblems(view: View, interaction: Interaction, documented: Documented): Problem[] {
  const isFirst = documented.operation.responses()[0] === interaction
  const ofOperation = isFirst
    ? undefinedOn([LimitError, BudgetError], () => operationProblem(view, interaction, documented))
    : undefined
  return [...(ofOperation ? [ofOperation] : []), ...documented.sampleProblems()]
}

/** That a contract answers in its place is no fault: contracts come first. */
function operationProblem(
  view: View,
  { request, file, provider, place }: Interaction,
  { operation }: Documented,
): Problem | undefined {
  const example = exampleRequest(request)
  const [fault] = compareRequest(request, example).mismatches
  if (fault) {
    const message = `the example request, which curl lines use, is not valid: its ${fault.part} ${fault.path} ${fault.reason}`
    return { severity: 'warning', kind: 'bad-example-request', place, message }
  }
  const verdict = choose(view, example, { states: [] })
  const winner = verdict.result === 'hit' ? verdict.interaction : undefined
  if (!winner?.documented || winner.documented.operation === operation) return undefined
  const line = `${cut(`${example.method} ${example.path}`)} is answered by`
  if (winner.provider === provider) {
    const other = winner.file === file ? quoted(winner.description) : winner.file
    return { severity: 'warning', kind: 'shadowed', place, message: `${line} ${other}` }
  }
  const remedy = `choose this one with /__provider/${encodeURIComponent(cut(provider))}`
  const message = `${line} the provider ${quoted(winner.provider)} (${winner.file}); ${remedy}`
  return { severity: 'warning', kind: 'shared-request', place, message }
}
