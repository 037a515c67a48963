// An HTTP interaction against the real provider.
import type { Mismatch } from '../../contract/comparison.ts'
import type { HttpResponse, Interaction } from '../../contract/interaction.ts'
import { fieldOf } from '../../formats/stubs/parts.ts'
import { compareResponse } from '../../matching/response.ts'
import { exampleRequest, type RenderedRequest, renderRequest } from '../../responding/render-request.ts'
import { templateInput } from '../../responding/template-input.ts'
import { callProvider, type Provider, replacesHeader } from './provider.ts'

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS'])

export function unsafeMethod(interaction: Interaction): string | undefined {
  const { method, headers } = renderRequest(interaction, { generate: false })
  const overrides = headers.filter(([name]) => /^x-(?:http-)?method(?:-override)?$/i.test(name))
  return [method, ...overrides.map(([, value]) => value)].find((one) => !SAFE_METHODS.has(one.toUpperCase()))
}

/** A template takes its values from the request that is sent, which has the headers of `--header`. */
function expectedOf({ id, request, response }: Interaction, provider: Provider): HttpResponse {
  if (!response.templates) return response
  const added = provider.headers.map(([name, value]) => fieldOf(name, [value]))
  const own = request.headers.filter(({ name }) => !replacesHeader(provider.headers, name))
  const sent = exampleRequest({ ...request, headers: [...own, ...added] })
  return response.templates.fill(templateInput(id, { request: sent }))
}

/** Sends the request, and gives how the response departs from the contract. Rejects when none arrives. */
export async function responseMismatches(
  provider: Provider,
  interaction: Interaction,
  request: RenderedRequest,
): Promise<readonly Mismatch[]> {
  const whole = expectedOf(interaction, provider)
  const expected = request.method === 'HEAD' ? { ...whole, body: undefined } : whole
  const received = await callProvider(provider, request)
  // A binary example may have been recorded as it travels, still compressed.
  if (expected.body?.value.kind === 'bytes' && !compareResponse(expected, received).mismatches.length) return []
  return compareResponse(expected, { ...received, body: provider.decodedBody(received) }).mismatches
}
