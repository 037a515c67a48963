import { NO_BYTES } from '../contract/bytes.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import type { HttpRequest, Interaction, Problem } from '../contract/interaction.ts'
import { LimitError } from '../contract/limits.ts'
import { canonicalPath, parseQuery } from '../contract/url.ts'
import { ANY } from '../contract/value-path.ts'
import { renderRequest } from '../responding/render-request.ts'
import { choose } from './choose.ts'
import type { View } from './view.ts'

function exampleRequest(interaction: Interaction): ActualRequest {
  const { method, target, headers, body } = renderRequest(interaction, { generate: false })
  const [rawPath = '', rawQuery = ''] = target.split(/\?(.*)/s)
  const byName = new Headers(headers as [string, string][])
  return {
    method,
    path: canonicalPath(rawPath),
    rawPath,
    query: parseQuery(rawQuery),
    rawQuery,
    header: (name): string | undefined => byName.get(name) ?? undefined,
    body: body ?? NO_BYTES,
  }
}

const rulesOf = ({ path, query, wholeQuery, headers, body }: HttpRequest): string =>
  JSON.stringify(
    [path, ...query, wholeQuery, ...headers, body].flatMap((part) => part?.rules ?? []),
    (_, value) => (value === ANY ? '*' : value),
  )

/** Warns when no request and no selector can make `interaction` the answer. */
export function shadowProblems(view: View, interaction: Interaction): Problem[] {
  const { consumer, provider, place } = interaction
  const warn = (message: string): Problem[] => [{ severity: 'warning', place, message }]
  const states = interaction.states.map(({ name }) => name)
  let verdict: ReturnType<typeof choose>
  try {
    verdict = choose(view, exampleRequest(interaction), { consumer, provider, states })
  } catch (error) {
    if (error instanceof LimitError) return warn(`its own example request is refused: ${error.message}`)
    throw error
  }
  if (verdict.result === 'miss' || verdict.interaction === interaction) return []
  const winner = verdict.interaction
  const where = winner.file === interaction.file ? winner.place : `${winner.file}, ${winner.place}`
  const rival = `${JSON.stringify(winner.description)} (${where})`
  const rules = rulesOf(interaction.request)
  return rules === '[]' || rules === rulesOf(winner.request)
    ? warn(
        `can never be chosen, because ${rival} answers the same request in the same states; give it a state of its own`,
      )
    : warn(`its own example request is answered by ${rival}`)
}
