import type { Reply } from '../contract/exchange.ts'
import type { Field, HttpResponse, Interaction, ResponseTemplates } from '../contract/interaction.ts'
import { memo } from '../matching/memo.ts'
import { type Echo, echoFor } from './echo/echo.ts'
import {
  generateField,
  generateFillings,
  generateWhole,
  generatorsOf,
  generatorTemplate,
} from './generators/placement.ts'
import { sourceFor } from './generators/source.ts'
import { headerLines } from './header-lines.ts'
import type { Occasion } from './occasion.ts'
import { examplePayload, type Payload, textPayload } from './payload.ts'
import { fillResponse } from './request-template.ts'
import { forbidsBody, isSendable } from './status.ts'
import { fill } from './templates/template.ts'

export type { Occasion }

/** The interaction's response. With no generator and nothing to echo it is the same object every time. */
export function respond(interaction: Interaction, occasion: Occasion): Reply {
  const { response } = interaction
  if (response.templates) return templatedReply(response, response.templates, occasion)
  const echo = occasion.echo && echoFor(interaction, occasion.echo.request, occasion.echo.departures)
  return (!echo && constantReply(interaction)) || variedReply(interaction, occasion, echo)
}

function templatedReply(response: HttpResponse, templates: ResponseTemplates, { request }: Occasion): Reply {
  if (!request) throw new Error('A response with templates needs the request that it answers')
  const { status, headers, body } = fillResponse(response, templates, request)
  return replyOf(status.value, headers, examplePayload(body))
}

const constantReply = memo(({ response: { status, headers, body } }: Interaction): Reply | undefined => {
  const varies = [status, ...headers, body].some((part) => part && generatorsOf(part).length > 0)
  return varies ? undefined : replyOf(status.value, headers, examplePayload(body))
})

const constantPayload = memo(({ response }: Interaction) => examplePayload(response.body))

/** Generators run even where echo wins, so that under a seed the other values do not depend on the request. */
function variedReply(interaction: Interaction, occasion: Occasion, echo: Echo | undefined): Reply {
  const { status, headers, body } = interaction.response
  const source = sourceFor(interaction, 'response', occasion)
  const generatedStatus = Number(generateWhole(status, source))
  const fields = headers.map((field) => {
    const generated = generateField(field, source)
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
  return replyOf(isSendable(generatedStatus) ? generatedStatus : status.value, fields, payload)
}

function replyOf(status: number, headers: readonly Field[], payload: Payload | undefined): Reply {
  const sent = forbidsBody(status) || payload?.bytes.length === 0 ? undefined : payload
  return { status, headers: headerLines(headers, sent), body: sent?.bytes }
}
