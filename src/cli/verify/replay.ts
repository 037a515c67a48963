// One interaction against the real provider.
import type { Mismatch } from '../../contract/comparison.ts'
import { ANY_METHOD, type HttpRequest, type HttpResponse, type Interaction } from '../../contract/interaction.ts'
import { createMask } from '../../http/mask.ts'
import { describeDifference } from '../../http/mock/miss.ts'
import { messageOf } from '../../log.ts'
import { compareResponse } from '../../matching/response.ts'
import { renderRequest } from '../../responding/render-request.ts'
import type { Check, Difference, Verdict } from '../checks/outcome.ts'
import type { Received } from '../support/http-client.ts'
import { decodedBody } from './decode.ts'
import type { Provider } from './provider.ts'
import { redactorOf } from './secrets.ts'
import type { StateChanger } from './states.ts'

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS'])

const methodOf = ({ method }: HttpRequest): string => (method === ANY_METHOD ? 'GET' : method)

function unsafeMethod(request: HttpRequest): string | undefined {
  const overrides = request.headers.filter(({ name }) => /^x-(?:http-)?method(?:-override)?$/i.test(name))
  return [methodOf(request), ...overrides.flatMap(({ value }) => value)].find(
    (method) => !SAFE_METHODS.has(method.toUpperCase()),
  )
}

function mismatchesOf(expected: HttpResponse, received: Received): readonly Mismatch[] {
  // A binary example may have been recorded as it travels, still compressed.
  if (expected.body?.value.kind === 'bytes' && !compareResponse(expected, received).mismatches.length) return []
  return compareResponse(expected, { ...received, body: decodedBody(received) }).mismatches
}

export function createReplay(provider: Provider, changer: StateChanger | undefined, onlySafe: boolean): Check {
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

  async function replay(interaction: Interaction): Promise<Verdict> {
    const params = await changer?.setUp(interaction.states)
    const rendered = {
      ...renderRequest(interaction, { generate: true, params }),
      method: methodOf(interaction.request),
    }
    const request = `${rendered.method} ${redact.text(String(mask.value('', rendered.target)))}`
    try {
      const differences = mismatchesOf(interaction.response, await provider.send(rendered)).map(differenceOf)
      if (!differences.length) return { result: 'passed', request }
      const unset = !changer && interaction.states.length > 0
      return {
        result: 'failed',
        request,
        differences,
        warnings: unset ? ['its state was not set up, as there is no --state-change-url'] : [],
      }
    } catch (error) {
      return { ...failure(error), request }
    }
  }

  return async (interaction) => {
    const unsafe = onlySafe && unsafeMethod(interaction.request)
    if (unsafe) return { result: 'skipped', reason: `--safe-methods leaves out ${unsafe}` }
    const verdict = await replay(interaction).catch(failure)
    try {
      await changer?.tearDown(interaction.states)
      return verdict
    } catch (error) {
      if (verdict.result === 'passed') return { ...verdict, ...failure(error) }
      return { ...verdict, warnings: [...(verdict.warnings ?? []), redact.text(messageOf(error))] }
    }
  }
}
