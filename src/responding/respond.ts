import { memo } from '../base/memo.ts'
import { forbidsBody, type Reply } from '../contract/exchange.ts'
import type { Field, Interaction, ResponseTemplates } from '../contract/interaction.ts'
import type { ResponseContext } from './context.ts'
import { type Echo, echoFor } from './echo/echo.ts'
import {
  generateFillings,
  generateHeader,
  generateWhole,
  generatorsOf,
  generatorTemplate,
  statusFiller,
} from './generators/placement.ts'
import { sourceFor } from './generators/source.ts'
import { headerLines } from './header-lines.ts'
import { examplePayload, type Payload, textPayload } from './payload.ts'
import { isSendable } from './status.ts'
import { templateInput } from './template-input.ts'
import { fill } from './templates/template.ts'

export type { ResponseContext }

/** The interaction's response. With no generator and nothing to echo it is the same object every time. */
export function respond(interaction: Interaction, context: ResponseContext): Reply {
  const { response } = interaction
  if (response.templates) return templatedReply(interaction, response.templates, context)
  const echo = context.echo && echoFor(interaction, context.echo.request, context.echo.departures)
  return (!echo && constantReply(interaction)) || variedReply(interaction, context, echo)
}

function templatedReply(interaction: Interaction, templates: ResponseTemplates, context: ResponseContext): Reply {
  const { status, headers, body } = templates.fill(templateInput(interaction.id, context))
  return replyOf(interaction, status.value, headers, examplePayload(body))
}

const constantReply = memo((interaction: Interaction): Reply | undefined => {
  const { status, headers, body } = interaction.response
  const varies = [status, ...headers, body].some((part) => part && generatorsOf(part).length > 0)
  return varies ? undefined : replyOf(interaction, status.value, headers, examplePayload(body))
})

const constantPayload = memo(({ response }: Interaction) => examplePayload(response.body))

/** Generators run even where echo wins, so that under a seed the other values do not depend on the request. */
function variedReply(interaction: Interaction, context: ResponseContext, echo: Echo | undefined): Reply {
  const { status, headers, body } = interaction.response
  const source = sourceFor(interaction, 'response', context)
  const generatedStatus = Number(generateWhole(statusFiller(status), source))
  const fields = headers.map((field) => {
    const generated = generateHeader(field, source)
    return echo?.headers.get(field) ?? generated
  })
  const generatorSlots = body && generatorTemplate(body)
  const fillings = [
    ...(echo?.body?.fillings ?? []),
    ...(generatorSlots ? generateFillings(generatorSlots, source) : []),
  ]
  const template = generatorSlots ?? echo?.body?.template
  const payload = template
    ? textPayload(fill(template.text, fillings), template.contentType)
    : constantPayload(interaction)
  return replyOf(interaction, isSendable(generatedStatus) ? generatedStatus : status.value, fields, payload)
}

function replyOf(
  { request }: Interaction,
  status: number,
  headers: readonly Field[],
  payload: Payload | undefined,
): Reply {
  const sent = forbidsBody(status) || payload?.bytes.length === 0 ? undefined : payload
  const lines = headerLines(headers, sent)
  const length = request.method === 'HEAD' && !forbidsBody(status) ? describedLength(headers, sent) : undefined
  return { status, headers: length ? [...lines, ['Content-Length', length]] : lines, body: sent?.bytes }
}

/** In the answer to a HEAD, Content-Length frames nothing: it tells the size of the resource. */
function describedLength(headers: readonly Field[], payload: Payload | undefined): string | undefined {
  const stated = headers.find(({ name }) => name.toLowerCase() === 'content-length')?.value[0]?.trim()
  return stated && /^\d{1,15}$/.test(stated) ? stated : payload?.bytes.length.toString()
}
