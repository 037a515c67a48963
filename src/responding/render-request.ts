import type { Field, HttpRequest, Interaction } from '../contract/interaction.ts'
import { canonicalPath, encodePath, encodeText, formatQuery } from '../contract/url.ts'
import { generateField, generatePayload, generateWhole } from './generators/placement.ts'
import { type Source, sourceFor } from './generators/source.ts'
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
  const query = queryOf(request, source)
  const payload = source ? generatePayload(request.body, source) : examplePayload(request.body)
  return {
    method: request.method,
    target: query ? `${path}?${query}` : path,
    headers: headerLines(request.headers.map(render), payload),
    body: payload?.bytes,
  }
}

/** A query that rules judge as one text keeps its spelling, unless a generator changes it. */
function queryOf({ query, wholeQuery }: HttpRequest, source: Source | undefined): string {
  const generates = source && query.some(({ generators }) => generators.length > 0)
  if (wholeQuery && !generates) return wholeQuery.value.replace(/[^!-~]+|["#<>]/g, encodeText)
  return formatQuery(query.map((field) => [field.name, (generates ? generateField(field, source) : field).value]))
}
