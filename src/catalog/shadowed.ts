import type { HttpRequest, Interaction, Problem } from '../contract/interaction.ts'
import { LimitError } from '../contract/limits.ts'
import { ANY } from '../contract/value-path.ts'
import { compareRequest } from '../matching/request.ts'
import { exampleRequest } from '../responding/render-request.ts'
import { choose } from './choose.ts'
import type { View } from './view.ts'

const rulesOf = ({ path, query, wholeQuery, headers, body, conditions }: HttpRequest): string =>
  JSON.stringify(
    conditions?.length
      ? conditions
      : [path, ...query, wholeQuery, ...headers, body].flatMap((part) => part?.rules ?? []),
    (_, value) => (value === ANY ? '*' : value),
  )

/** Warns when no request and no selector can make `interaction` the answer. */
export function shadowProblems(view: View, interaction: Interaction): Problem[] {
  const { consumer, provider, place } = interaction
  const warn = (message: string): Problem[] => [{ severity: 'warning', place, message }]
  const states = interaction.states.map(({ name }) => name)
  let verdict: ReturnType<typeof choose>
  try {
    const example = exampleRequest(interaction.request)
    const [fault] = interaction.request.conditions ? compareRequest(interaction.request, example).mismatches : []
    if (fault) {
      const difference = `${fault.part} ${fault.path} ${fault.reason}`.replace('  ', ' ')
      return warn(`the example request, which curl lines and \`verify\` use, does not match: its ${difference}`)
    }
    verdict = choose(view, example, { consumer, provider, states })
  } catch (error) {
    if (error instanceof LimitError) return warn(`its own example request is refused: ${error.message}`)
    throw error
  }
  if (verdict.result === 'miss' || verdict.interaction === interaction) return []
  const winner = verdict.interaction
  const where = [winner.file !== interaction.file && winner.file, winner.place].filter(Boolean).join(', ')
  const rival = `${JSON.stringify(winner.description)} (${where})`
  const rules = rulesOf(interaction.request)
  if (interaction.request.conditions && rules === rulesOf(winner.request)) {
    return warn(`is not chosen, because ${rival} answers the same requests`)
  }
  return rules === '[]' || rules === rulesOf(winner.request)
    ? warn(
        `can never be chosen, because ${rival} answers the same request in the same states; give it a state of its own`,
      )
    : warn(`its own example request is answered by ${rival}`)
}
