// The comparator reads only clean pacts, so it is given each interaction afresh from the model.
import { latin1Text } from '../../base/bytes.ts'
import type { Body, Field, Interaction } from '../../contract/interaction.ts'
import { headerLines } from '../../responding/header-lines.ts'
import { contentTypeOf, examplePayload, isJson } from '../../responding/payload.ts'
import { renderRequest } from '../../responding/render-request.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { stringifyJson } from '../../syntax/json/value.ts'

interface PlainPart {
  readonly headers: Readonly<Record<string, string>>
  readonly body: unknown
}

export interface PlainInteraction {
  readonly request: PlainPart & { readonly method: string; readonly path: string; readonly query: string }
  readonly response: PlainPart & { readonly status: number }
}

function plainBody(body: Body | undefined): unknown {
  if (!body || body.value.kind === 'empty') return undefined
  const { value } = body
  if (value.kind === 'json') return JSON.parse(stringifyJson(value.json))
  const text = value.kind === 'text' ? value.text : latin1Text(value.bytes)
  return mediaKindOf(contentTypeOf(body)) === 'json' && isJson(text) ? JSON.parse(text) : text
}

function plainPart({ headers, body }: { headers: readonly Field[]; body: Body | undefined }): PlainPart {
  // A content type that was only inferred is not part of the contract.
  const payload = body?.contentType ? examplePayload(body) : undefined
  return { headers: Object.fromEntries(headerLines(headers, payload)), body: plainBody(body) }
}

/** The interaction's examples, as in a pact of version 2. */
export function plainInteraction(interaction: Interaction): PlainInteraction {
  const { method, target } = renderRequest(interaction, { generate: false })
  const [path = '', query = ''] = target.split(/\?(.*)/s)
  return {
    request: { method, path, query, ...plainPart(interaction.request) },
    response: { status: interaction.response.status.value, ...plainPart(interaction.response) },
  }
}
