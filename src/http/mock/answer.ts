import type { Catalog } from '../../catalog/catalog.ts'
import { choose, type Hit } from '../../catalog/choose.ts'
import type { ActualRequest, Reply } from '../../contract/exchange.ts'
import type { Interaction } from '../../contract/interaction.ts'
import type { JsonObject } from '../../contract/json.ts'
import { encodeText } from '../../contract/url.ts'
import { respond } from '../../responding/respond.ts'
import { problemReply, Refusal, refusalOf } from '../problem.ts'
import type { Services } from '../services.ts'
import type { Call } from './call.ts'
import { isPreflight } from './cors.ts'
import { type Closest, describeMiss } from './miss.ts'
import { type Defaults, selectionOf } from './selection.ts'

/** The server's settings, or a run's. */
export interface Steering extends Defaults {
  readonly echo: boolean
  /** Values for ProviderState generators. */
  paramsFor?(interaction: Interaction): JsonObject
}

export interface Outcome {
  readonly result: 'hit' | 'miss' | 'error'
  readonly reply: Reply
  readonly interaction?: Interaction
  /** For a miss or an error, the problem's `detail`. */
  readonly detail?: string
  readonly closest?: readonly Closest[]
}

/** Chooses an interaction and answers from it, or explains the miss. May throw; see `failure`. */
export function answer(
  services: Services,
  catalog: Catalog,
  call: Call,
  request: ActualRequest,
  steering: Steering,
): Outcome {
  const { settings, mask } = services
  const { incoming, selectors } = call
  const view = catalog.view(selectors.branch ?? steering.branch)
  const defaults = steering.lenient && isPreflight(incoming) ? { ...steering, lenient: false } : steering
  const verdict = choose(view, request, selectionOf(selectors, defaults, view, call.stateFilter))
  if (verdict.result === 'miss') {
    const { detail, ...fields } = describeMiss(verdict, request, mask)
    const reply = problemReply(settings.missStatus, 'No interaction matches', detail, fields)
    return { result: 'miss', reply, detail, closest: fields.closest }
  }
  const { interaction, comparison } = verdict
  if (interaction.leftOutBecause !== undefined) {
    const detail = `The request belongs, or may belong, to ${JSON.stringify(interaction.description)} in ${interaction.file}, which is left out: ${interaction.leftOutBecause}.`
    throw new Refusal(501, 'Stub left out', detail)
  }
  const reply = respond(interaction, {
    seed: settings.seed,
    params: steering.paramsFor?.(interaction),
    baseUrl: () => incoming.baseUrl + selectors.prefix,
    request,
    echo: steering.echo ? { request, departures: comparison.departures } : undefined,
  })
  if (!comparison.mismatches.length) return { result: 'hit', reply, interaction }
  const overlooked = mask.text(overlookedIn(verdict))
  return {
    result: 'hit',
    reply: withHeader(reply, 'X-Pact-Overlooked', overlooked),
    interaction,
    detail: `Overlooked: ${overlooked}`,
  }
}

/** The outcome for anything thrown while answering. */
export function failure({ log, mask }: Services, error: unknown): Outcome {
  const { status, title, message, fields } = refusalOf(error, log)
  const detail = mask.text(message)
  return { result: 'error', reply: problemReply(status, title, detail, fields), detail }
}

export const withHeader = (reply: Reply, name: string, value: string): Reply => ({
  ...reply,
  headers: [...reply.headers, [name, value]],
})

const MOST_LISTED = 10

function overlookedIn({ comparison: { mismatches } }: Hit): string {
  const places = [...new Set(mismatches.map(({ part, path }) => `${part} ${path.slice(0, 100)}`.trim()))]
  const more = places.length > MOST_LISTED ? [`${places.length - MOST_LISTED} more`] : []
  return [...places.slice(0, MOST_LISTED), ...more].join(', ').replace(/[^ -~]+/g, encodeText)
}
