// One interaction against the real provider.

import type { Received } from '../../base/http-client.ts'
import { messageOf } from '../../base/log.ts'
import type { Mismatch } from '../../contract/comparison.ts'
import type { HttpResponse, Interaction, Problem } from '../../contract/interaction.ts'
import { fieldOf } from '../../formats/stubs/parts.ts'
import { describeDifference } from '../../matching/describe-difference.ts'
import { compareResponse } from '../../matching/response.ts'
import { exampleRequest, renderRequest } from '../../responding/render-request.ts'
import { templateInput } from '../../responding/template-input.ts'
import { createMask } from '../../secrets/mask.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Check, Difference, Verdict } from '../outcome.ts'
import { callProvider, type Provider, replacesHeader } from './provider.ts'
import { redactorOf } from './secrets.ts'
import { changeStates, type StateEndpoint } from './states.ts'

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS'])

function unsafeMethod(interaction: Interaction): string | undefined {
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

/** A rule of the response that has no effect would let drift pass unseen. */
function ruleWarnings({ place }: Interaction, problems: readonly Problem[]): string[] {
  const lead = place && `${place}.`
  return problems
    .filter((problem) => problem.place.startsWith(`${lead}response`))
    .map((problem) => `${problem.place.slice(lead.length)}: ${problem.message}`)
}

function mismatchesOf(expected: HttpResponse, received: Received, provider: Provider): readonly Mismatch[] {
  // A binary example may have been recorded as it travels, still compressed.
  if (expected.body?.value.kind === 'bytes' && !compareResponse(expected, received).mismatches.length) return []
  return compareResponse(expected, { ...received, body: provider.decodedBody(received) }).mismatches
}

export function createReplay(provider: Provider, endpoint: StateEndpoint | undefined, onlySafe: boolean): Check {
  const redact = redactorOf(provider.headers)
  const mask = createMask([])
  const failure = (error: unknown): Verdict => ({ result: 'error', reason: redact.text(messageOf(error)) })

  function differenceOf(found: Mismatch): Difference {
    const { part, reason, ...masked } = mask.mismatch(found)
    const shown = {
      part,
      path: redact.text(masked.path),
      expected: redact.json(masked.expected),
      actual: redact.json(masked.actual),
    }
    return { ...shown, message: describeDifference({ ...shown, reason: redact.text(reason) }) }
  }

  async function replay(interaction: Interaction, params: JsonObject | undefined): Promise<Verdict> {
    const rendered = renderRequest(interaction, { generate: true, params })
    const request = `${rendered.method} ${redact.text(String(mask.value('', rendered.target)))}`
    try {
      const expected = expectedOf(interaction, provider)
      const sendable = rendered.method === 'HEAD' ? { ...expected, body: undefined } : expected
      const differences = mismatchesOf(sendable, await callProvider(provider, rendered), provider).map(differenceOf)
      return differences.length ? { result: 'failed', request, differences } : { result: 'passed', request }
    } catch (error) {
      return { ...failure(error), request }
    }
  }

  async function check(interaction: Interaction): Promise<Verdict> {
    const unsafe = onlySafe && unsafeMethod(interaction)
    if (unsafe) return { result: 'skipped', reason: `--safe-methods leaves out ${unsafe}` }
    if (interaction.response.templates?.bodyFile) return { result: 'skipped', reason: 'its bodyFileName is a template' }
    // As in `pact verifier`, a setup that fails is followed by neither the request nor a teardown.
    const params = endpoint && (await changeStates(endpoint, interaction.states, 'setup'))
    const verdict = await replay(interaction, params).catch(failure)
    try {
      if (endpoint?.teardown) await changeStates(endpoint, interaction.states, 'teardown')
      return verdict
    } catch (error) {
      if (verdict.result === 'passed') return { ...verdict, ...failure(error) }
      return { ...verdict, warnings: [...(verdict.warnings ?? []), redact.text(messageOf(error))] }
    }
  }

  return async (interaction, problems) => {
    const verdict = await check(interaction).catch(failure)
    if (verdict.result === 'skipped') return verdict
    const warnings = verdict.result === 'passed' ? ruleWarnings(interaction, problems) : []
    // Whatever the verdict, it was reached in the state that the provider happened to be in.
    if (!endpoint && interaction.states.some(({ name }) => name))
      warnings.unshift('its state was not set up, as there is no --state-change-url')
    return { ...verdict, warnings: [...(verdict.warnings ?? []), ...warnings.map(redact.text)] }
  }
}
