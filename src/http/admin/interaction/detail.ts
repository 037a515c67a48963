// An interaction as documentation: its examples as they travel, and its rules in words.
import { latin1Bytes, toBase64 } from '../../../base/bytes.ts'
import { forbidsBody } from '../../../contract/exchange.ts'
import type { Interaction } from '../../../contract/interaction.ts'
import { type HeaderLine, headerLines } from '../../../responding/header-lines.ts'
import { examplePayload } from '../../../responding/payload.ts'
import { renderRequest } from '../../../responding/render-request.ts'
import type { JsonObject } from '../../../syntax/json/value.ts'
import { type Described, describe } from '../../describe.ts'
import { generatorNotes, type Note, requestNotes, responseNotes } from './notes.ts'

export type Summary = Described & { readonly method: string; readonly path: string; readonly status: number }

export type Example = {
  readonly headers: readonly HeaderLine[]
  readonly body: { readonly encoding: 'text' | 'base64'; readonly content: string } | null
}

export type Detail = Summary & {
  /** The parameters of each of `states`, in the same order. */
  readonly stateParams: readonly JsonObject[]
  readonly request: Example & {
    readonly method: string
    readonly target: string
    readonly rules: readonly Note[]
    /** Whether what no rule covers must equal the example. */
    readonly literal: boolean
  }
  readonly response: Example & { readonly rules: readonly Note[]; readonly generators: readonly Note[] }
  readonly priority: number | null
  readonly delayMilliseconds: number | null
}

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
      literal: !request.conditions,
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
