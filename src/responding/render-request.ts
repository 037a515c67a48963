import type { Field, Interaction } from '../contract/interaction.ts'
import { canonicalPath, encodePath, formatQuery } from '../contract/url.ts'
import { generateField, generatePayload, generateWhole } from './generators/placement.ts'
import { sourceFor } from './generators/source.ts'
import { type HeaderLine, headerLines } from './header-lines.ts'
import type { Occasion } from './occasion.ts'
import { examplePayload } from './payload.ts'

/** A request that is ready to send. */
export interface RenderedRequest {
  readonly method: string
  /** The path and query, percent-encoded. */
  readonly target: string
  readonly headers: readonly HeaderLine[]
  readonly body: Uint8Array | undefined
}

/** An interaction's request: with its generators applied, or without `generate` the plain example. */
export function renderRequest(interaction: Interaction, occasion: Occasion & { generate: boolean }): RenderedRequest {
  const { request } = interaction
  const source = occasion.generate ? sourceFor(interaction, 'request', occasion) : undefined
  const render = (field: Field): Field => (source ? generateField(field, source) : field)
  const generatedPath = source && generateWhole(request.path, source)
  const path = encodePath(generatedPath === undefined ? request.path.value : canonicalPath(generatedPath))
  const query = formatQuery(request.query.map(render).map(({ name, value }) => [name, value.length > 0 ? value : ['']]))
  const payload = source ? generatePayload(request.body, source) : examplePayload(request.body)
  return {
    method: request.method,
    target: query ? `${path}?${query}` : path,
    headers: headerLines(request.headers.map(render), payload),
    body: payload?.bytes,
  }
}
