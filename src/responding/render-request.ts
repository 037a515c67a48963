import { NO_BYTES } from '../base/bytes.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import { ANY_METHOD, type Field, type HttpRequest, type Interaction } from '../contract/interaction.ts'
import { TOKEN } from '../syntax/http/header-text.ts'
import { canonicalPath, encodePath, encodeText, formatQuery, parseQuery, splitAtQuery } from '../syntax/http/url.ts'
import type { ResponseContext } from './context.ts'
import { generateField, generateHeader, generatePayload, generateWhole, pathFiller } from './generators/placement.ts'
import { type Source, sourceFor } from './generators/source.ts'
import { type HeaderLine, headerLines } from './header-lines.ts'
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
export function renderRequest(
  interaction: Interaction,
  context: ResponseContext & { generate: boolean },
): RenderedRequest {
  return rendered(interaction.request, context.generate ? sourceFor(interaction, 'request', context) : undefined)
}

/** The plain example, as it would arrive. */
export function exampleRequest(request: HttpRequest): ActualRequest {
  const { method, target, headers, body } = rendered(request, undefined)
  const [rawPath, rawQuery = ''] = splitAtQuery(target)
  const byName = new Headers(headers as [string, string][])
  return {
    method,
    path: canonicalPath(rawPath),
    rawPath,
    query: parseQuery(rawQuery),
    rawQuery,
    header: (name): string | undefined => (TOKEN.test(name) ? (byName.get(name) ?? undefined) : undefined),
    body: body ?? NO_BYTES,
  }
}

function rendered(request: HttpRequest, source: Source | undefined): RenderedRequest {
  const render = (field: Field): Field => (source ? generateHeader(field, source) : field)
  const generatedPath = source && generateWhole(pathFiller(request.path), source)
  const path =
    pathAsWritten(request) ??
    encodePath(generatedPath === undefined ? request.path.value : canonicalPath(generatedPath))
  const query = queryOf(request, source)
  const payload = source ? generatePayload(request.body, source) : examplePayload(request.body)
  return {
    method: request.method === ANY_METHOD ? (payload ? 'POST' : 'GET') : request.method,
    target: query ? `${path}?${query}` : path,
    headers: headerLines(request.headers.map(render), payload),
    body: payload?.bytes,
  }
}

/** A stub compares the path as it is sent, so its own escapes must stay. */
function pathAsWritten({ conditions }: HttpRequest): string | undefined {
  const check = conditions?.find(({ subject }) => subject.of === 'path')?.check
  return check?.is === 'rule' ? check.example : undefined
}

/** A query that rules judge as one text keeps its spelling, unless a generator changes it. */
function queryOf({ query, wholeQuery }: HttpRequest, source: Source | undefined): string {
  const generates = source && query.some(({ generators }) => generators.length > 0)
  if (wholeQuery && !generates) return wholeQuery.value.replace(/[^!-~]+|["#<>]/g, encodeText)
  return formatQuery(query.map((field) => [field.name, (generates ? generateField(field, source) : field).value]))
}
