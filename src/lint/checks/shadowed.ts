import { BudgetError } from '../../base/budget.ts'
import { LimitError } from '../../base/limits.ts'
import type { WarningKind } from '../../base/warning-kinds.ts'
import { choose } from '../../catalog/choosing/choose.ts'
import type { View } from '../../catalog/view.ts'
import type { HttpRequest, Interaction, Part, Problem } from '../../contract/interaction.ts'
import { FIRST_STATE, type Scenario } from '../../contract/scenario.ts'
import { isCompared } from '../../matching/headers.ts'
import { compareRequest } from '../../matching/request.ts'
import { exampleRequest } from '../../responding/render-request.ts'
import { ANY } from '../../syntax/json-path/value-path.ts'

const labelled = (label: string, part: Part<unknown> | undefined): unknown[] =>
  part?.rules.length ? [[label, part.rules]] : []

const rulesOf = ({ path, query, wholeQuery, headers, body, conditions }: HttpRequest): string =>
  JSON.stringify(
    conditions?.length
      ? conditions
      : [
          ...labelled('path', path),
          ...query.flatMap((parameter) => labelled(`query ${parameter.name}`, parameter)),
          ...labelled('query', wholeQuery),
          ...headers.flatMap((header) => labelled(`header ${header.name.toLowerCase()}`, header)),
          ...labelled('body', body),
        ],
    (_, value) => (value === ANY ? '*' : value),
  )

/** An example request has an inferred Content-Type and no body where the contract is silent; other requests need not. */
function asksNoMore(winner: HttpRequest, loser: HttpRequest): boolean {
  const names = new Set(loser.headers.map(({ name }) => name.toLowerCase()))
  const headersFit = winner.headers.every((header) => !isCompared(header) || names.has(header.name.toLowerCase()))
  return headersFit && (!winner.body || loser.body !== undefined)
}

/** Warns when no request and no selector can make `interaction` the answer. */
export function shadowProblems(view: View, interaction: Interaction): Problem[] {
  const { consumer, provider, place } = interaction
  const warn = (kind: WarningKind, message: string): Problem[] => [{ severity: 'warning', kind, place, message }]
  const states = interaction.states.map(({ name }) => name)
  let verdict: ReturnType<typeof choose>
  try {
    const example = exampleRequest(interaction.request)
    const [fault] = interaction.request.conditions ? compareRequest(interaction.request, example).mismatches : []
    if (fault) {
      const difference = `${fault.part} ${fault.path} ${fault.reason}`.replace('  ', ' ')
      return warn(
        'bad-example-request',
        `the example request, which curl lines and \`verify\` use, does not match: its ${difference}`,
      )
    }
    const { scenario } = interaction
    const scenarioState = ({ name }: Scenario): string => (name === scenario?.name && scenario.requires) || FIRST_STATE
    verdict = choose(view, example, { consumer, provider, states, scenarioState })
  } catch (error) {
    if (error instanceof LimitError || error instanceof BudgetError)
      return warn('bad-example-request', `its own example request is refused: ${error.message}`)
    throw error
  }
  if (verdict.result === 'miss' || verdict.interaction === interaction) return []
  const winner = verdict.interaction
  const where = [winner.file !== interaction.file && winner.file, winner.place].filter(Boolean).join(', ')
  const rival = `${JSON.stringify(winner.description)} (${where})`
  if (winner.leftOutBecause !== undefined) {
    return warn('shadowed', `its own example request gets 501, because it may belong to ${rival}, which is left out`)
  }
  const rules = rulesOf(interaction.request)
  if (interaction.request.conditions && rules === rulesOf(winner.request)) {
    return warn('shadowed', `is not chosen, because ${rival} answers the same requests`)
  }
  const isCovered = rules === '[]' || rules === rulesOf(winner.request)
  if (!isCovered || !asksNoMore(winner.request, interaction.request)) {
    return warn('shadowed', `its own example request is answered by ${rival}`)
  }
  const when = states.length || !winner.states.length ? 'in the same states' : 'also when no state is chosen'
  return warn(
    'shadowed',
    `can never be chosen, because ${rival} answers the same request ${when}; give it a state of its own`,
  )
}
