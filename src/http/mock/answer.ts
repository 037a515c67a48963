import type { Closest } from '../../api/describe.ts'
import { TemplateError } from '../../base/template-error.ts'
import { quoted } from '../../base/words.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { choose, type Hit } from '../../catalog/choosing/choose.ts'
import type { ActualRequest, Reply } from '../../contract/exchange.ts'
import type { Interaction } from '../../contract/interaction.ts'
import { scenarioOf } from '../../contract/scenario.ts'
import { withDrawnDelay } from '../../responding/delay.ts'
import { type ResponseContext, respond } from '../../responding/respond.ts'
import { templateInput } from '../../responding/template-input.ts'
import type { Answer } from '../../scenarios/turn.ts'
import type { Mask } from '../../secrets/mask.ts'
import { encodeText } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { problemReply, refusalOf } from '../problem.ts'
import type { Services } from '../services.ts'
import type { Call } from './call.ts'
import { isPreflight } from './cors.ts'
import { describeMiss, type MissDescription } from './miss.ts'
import { describePassedOver, describeStrictMiss, passedOverIn } from './passed-over.ts'
import { type Defaults, selectionOf } from './selection.ts'

/** The server's settings, or a run's. */
export interface AnswerSettings extends Defaults {
  readonly echo: boolean
  readonly strict: boolean
  /** Values for ProviderState generators. */
  paramsFor?(interaction: Interaction): JsonObject
}

export interface Outcome extends Answer {
  readonly result: 'hit' | 'miss' | 'error'
  readonly reply: Reply
  readonly interaction?: Interaction
  /** For a miss or an error, the problem's `detail`. For a hit, what was overlooked or passed over. */
  readonly detail?: string
  readonly closest?: readonly Closest[]
  /** Interactions in a chosen state that did not match while another did. Never empty. */
  readonly passedOver?: readonly Closest[]
}

/**
 * Chooses an interaction and answers from it, or explains the miss. May throw; see `failure`.
 * It waits only for a body file that the request names.
 */
export function answer(
  services: Services,
  catalog: Catalog,
  call: Call,
  request: ActualRequest,
  answerSettings: AnswerSettings,
): Outcome | Promise<Outcome> {
  const { mask } = services
  const { incoming, selectors } = call
  const view = catalog.view(selectors.branch ?? answerSettings.branch)
  // A preflight is the browser's doing: it takes no near miss, and is refused no match.
  const isExempt = (answerSettings.lenient || answerSettings.strict) && isPreflight(incoming)
  const defaults = isExempt ? { ...answerSettings, lenient: false, strict: false } : answerSettings
  const verdict = choose(view, request, selectionOf(call, defaults, view))
  if (verdict.result === 'miss') return missed(services, describeMiss(verdict, request, mask))

  const passedOver = passedOverIn(verdict, request, mask)
  const [first] = passedOver
  if (!first) return served(services, call, request, answerSettings, verdict)
  if (defaults.strict) {
    const detail = describeStrictMiss(verdict, first, request, mask)
    return { ...missed(services, { detail, closest: passedOver.slice(0, MOST_CLOSEST) }), passedOver }
  }
  const note = describePassedOver(first, passedOver.length)
  const noted = (outcome: Outcome): Outcome => ({
    ...outcome,
    passedOver,
    detail: outcome.detail ? `${outcome.detail} ${note}` : note,
  })
  const outcome = served(services, call, request, answerSettings, verdict)
  return outcome instanceof Promise ? outcome.then(noted) : noted(outcome)
}

const MOST_CLOSEST = 3

export function missed({ settings }: Services, { detail, ...fields }: MissDescription): Outcome {
  const reply = problemReply(settings.missStatus, 'No interaction matches', detail, fields)
  return { result: 'miss', reply, detail, closest: fields.closest }
}

function served(
  { settings, store, mask }: Services,
  call: Call,
  request: ActualRequest,
  answerSettings: AnswerSettings,
  hit: Hit,
): Outcome | Promise<Outcome> {
  const variant = hit.interaction.globalTemplating?.[settings.globalResponseTemplating ? 'on' : 'off']
  const fitted =
    hit.fitting &&
    hit.interaction.documented?.fitted({ ...hit.fitting, echo: answerSettings.echo ? request : undefined })
  const interaction =
    fitted ?? withDrawnDelay(variant ? { ...hit.interaction, ...variant } : hit.interaction, settings.seed)
  if (interaction.leftOutBecause !== undefined) return leftOut(interaction, interaction.leftOutBecause, mask)
  const context: ResponseContext = {
    seed: settings.seed,
    params: answerSettings.paramsFor?.(interaction),
    baseUrl: () => call.incoming.baseUrl + call.selectors.prefix,
    request,
    echo: answerSettings.echo ? { request, departures: hit.comparison.departures } : undefined,
  }
  const outcomeWith = (reply: Reply): Outcome => hitOutcome(call, hit, interaction, reply, mask)
  const failed = (error: unknown): Outcome => templateFailure(interaction, error, mask)
  const bodyFile = interaction.response.templates?.bodyFile
  if (bodyFile) {
    return import('./body-file.ts')
      .then(({ fetchBodyFile }) => fetchBodyFile(store, bodyFile.keyFor(templateInput(interaction.id, context))))
      .then((file) => outcomeWith(respond(interaction, { ...context, file })))
      .catch(failed)
  }
  try {
    return outcomeWith(respond(interaction, context))
  } catch (error) {
    return failed(error)
  }
}

function hitOutcome({ incoming }: Call, hit: Hit, interaction: Interaction, reply: Reply, mask: Mask): Outcome {
  const { comparison, step } = hit
  incoming.delivery.checkReply?.(reply)
  const move = step?.next === undefined ? undefined : { ...scenarioOf(interaction, step), to: step.next }
  if (!comparison.mismatches.length) return { result: 'hit', reply, interaction, move }
  const overlooked = mask.text(overlookedIn(hit))
  const outcome: Outcome = { result: 'hit', reply, interaction, move, detail: `Overlooked: ${overlooked}` }
  return withHeader(outcome, 'X-Pact-Overlooked', overlooked)
}

/** The outcome has no `interaction`, so the stub counts no call, fires no transition and adds no delay. */
function leftOut(stub: Interaction, because: string, mask: Mask): Outcome {
  const reason = String(mask.value('', because)).replace(/\.$/, '')
  const kind = stub.documented ? 'operation' : 'stub'
  const detail = `The request belongs, or may belong, to the ${kind} ${nameOf(stub, mask)}, which is left out: ${reason}.`
  return { result: 'error', reply: problemReply(501, 'Stub left out', detail), detail }
}

/** Like a stub that is left out, one whose template fails counts no call. Any other error is thrown on. */
function templateFailure(stub: Interaction, error: unknown, mask: Mask): Outcome {
  if (!(error instanceof TemplateError)) throw error
  const detail = `The template of the stub ${nameOf(stub, mask)} cannot be filled: ${mask.value('', error.message)}.`
  return { result: 'error', reply: problemReply(500, 'Template failed', detail), detail }
}

/** A description may quote the stub's own URL. */
const nameOf = ({ description, file }: Interaction, mask: Mask): string =>
  `${quoted(String(mask.value('', description)))} in ${mask.text(file)}`

/** The outcome for anything thrown while answering. */
export function failure({ log, mask }: Services, error: unknown): Outcome {
  const { status, title, message, fields } = refusalOf(error, log)
  const detail = mask.text(message)
  return { result: 'error', reply: problemReply(status, title, detail, fields), detail }
}

export const withHeader = (outcome: Outcome, name: string, value: string): Outcome => ({
  ...outcome,
  reply: { ...outcome.reply, headers: [...outcome.reply.headers, [name, value]] },
})

const MOST_LISTED = 10

function overlookedIn({ comparison: { mismatches } }: Hit): string {
  const places = [...new Set(mismatches.map(({ part, path }) => `${part} ${path.slice(0, 100)}`.trim()))]
  const more = places.length > MOST_LISTED ? [`${places.length - MOST_LISTED} more`] : []
  return [...places.slice(0, MOST_LISTED), ...more].join(', ').replace(/[^ -~]+/g, encodeText)
}
