// An interaction as documentation: its examples as they travel, and its rules in words.

import { describe } from '../../../api/describe.ts'
import type { Detail, Example, Summary } from '../../../api/interactions.ts'
import { latin1Bytes, toBase64 } from '../../../base/bytes.ts'
import { forbidsBody } from '../../../contract/exchange.ts'
import type { Interaction } from '../../../contract/interaction.ts'
import { type HeaderLine, headerLines } from '../../../responding/header-lines.ts'
import { examplePayload } from '../../../responding/payload.ts'
import { renderRequest } from '../../../responding/render-request.ts'
import { generatorNotes, requestNotes, responseNotes } from './notes.ts'

export const summaryOf = (interaction: Interaction): Summary => ({
  ...describe(interaction),
  method: interaction.request.method,
  path: interaction.request.path.value,
  status: interaction.response.status.value,
})

export function detailOf(interaction: Interaction): Detail {
  const { request, response, states, priority = null, delayMilliseconds = null } = interaction
  const { method, target, headers, body } = renderRequest(interaction, { generate: false })
  const payload = forbidsBody(response.status.value) ? undefined : examplePayload(response.body)
  return {
    ...summaryOf(interaction),
    stateParams: states.map(({ params }) => params),
    request: {
      method,
      target,
      ...exampleOf(headers, body),
      rules: requestNotes(request),
      literal: !request.conditions && !request.schema,
    },
    response: {
      ...exampleOf(headerLines(response.headers, payload), payload?.bytes),
      rules: responseNotes(response),
      generators: generatorNotes(response),
    },
    priority,
    delayMilliseconds,
  }
}

function exampleOf(headers: readonly HeaderLine[], bytes: Uint8Array | undefined): Example {
  const lines = headers.map(([name, value]): HeaderLine => [name, textIn(latin1Bytes(value)) ?? value])
  if (!bytes?.length) return { headers: lines, body: null }
  const text = textIn(bytes)
  return {
    headers: lines,
    body: text === undefined ? { encoding: 'base64', content: toBase64(bytes) } : { encoding: 'text', content: text },
  }
}

/** Undefined unless the bytes are printable UTF-8, so that the text gives the same bytes back. */
function textIn(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
  return /\uFFFD|[^\P{Cc}\t\n\r]/u.test(text) ? undefined : text
}
