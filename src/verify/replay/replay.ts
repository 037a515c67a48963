// Interactions and messages against the real provider, each in its states and with no secret in its verdict.

import { messageOf } from '../../base/log.ts'
import type { Mismatch } from '../../contract/comparison.ts'
import type { Identity, Interaction, Message, Problem } from '../../contract/interaction.ts'
import { describeDifference } from '../../matching/describe-difference.ts'
import { renderRequest } from '../../responding/render-request.ts'
import { createMask } from '../../secrets/mask.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { type Checks, type Difference, skipped, type Verdict } from '../outcome.ts'
import { messageMismatches } from './message.ts'
import type { Provider } from './provider.ts'
import { responseMismatches, unsafeMethod } from './request.ts'
import { redactorOf } from './secrets.ts'
import { changeStates, type StateEndpoint } from './states.ts'

export interface ReplayOptions {
  /** Without one, HTTP interactions are skipped. */
  readonly provider: Provider | undefined
  /** Where messages are asked for. Without one, they are skipped. */
  readonly producer: Provider | undefined
  readonly endpoint: StateEndpoint | undefined
  readonly onlySafe: boolean
}

/** Takes what the provider returned when its states were set up. */
type Attempt = (params: JsonObject | undefined) => Promise<Verdict>

const NO_STATE_CHANGE = 'its state was not set up, as there is no --state-change-url'

/** A rule for what the provider sends that has no effect would let drift pass unseen. */
function ruleWarnings({ place }: Identity, side: string, problems: readonly Problem[]): string[] {
  const lead = place && `${place}.`
  return problems
    .filter((problem) => `${problem.place}.`.startsWith(lead + side))
    .map((problem) => [problem.place.slice(lead.length), problem.message].filter(Boolean).join(': '))
}

export function createReplay({ provider, producer, endpoint, onlySafe }: ReplayOptions): Checks {
  const redact = redactorOf([...(provider?.headers ?? []), ...(producer?.headers ?? [])])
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

  const verdictOf = (mismatches: readonly Mismatch[]): Verdict =>
    mismatches.length ? { result: 'failed', differences: mismatches.map(differenceOf) } : { result: 'passed' }

  async function inStates({ states }: Identity, attempt: Attempt): Promise<Verdict> {
    // As in `pact verifier`, a setup that fails is followed by neither the request nor a teardown.
    const params = endpoint && (await changeStates(endpoint, states, 'setup'))
    const verdict = await attempt(params).catch(failure)
    try {
      if (endpoint?.teardown) await changeStates(endpoint, states, 'teardown')
      return verdict
    } catch (error) {
      if (verdict.result === 'passed') return { ...verdict, ...failure(error) }
      return { ...verdict, warnings: [messageOf(error)] }
    }
  }

  function withWarnings(verdict: Verdict, always: readonly string[], ifPassed: readonly string[]): Verdict {
    if (verdict.result === 'skipped') return verdict
    const warnings = [...(verdict.warnings ?? []), ...always, ...(verdict.result === 'passed' ? ifPassed : [])]
    return { ...verdict, warnings: warnings.map(redact.text) }
  }

  async function replayInteraction(interaction: Interaction): Promise<Verdict> {
    if (!provider) return skipped('it is HTTP, and there is no --provider-url')
    const unsafe = onlySafe && unsafeMethod(interaction)
    if (unsafe) return skipped(`--safe-methods leaves out ${unsafe}`)
    if (interaction.response.templates?.bodyFile) return skipped('its bodyFileName is a template')
    return inStates(interaction, async (params) => {
      const rendered = renderRequest(interaction, { generate: true, params })
      const request = `${rendered.method} ${redact.text(String(mask.value('', rendered.target)))}`
      return { ...(await responseMismatches(provider, interaction, rendered).then(verdictOf).catch(failure)), request }
    })
  }

  async function replayMessage(message: Message): Promise<Verdict> {
    if (!producer) return skipped('it is a message, and there is no --message-url')
    if (onlySafe) return skipped('--safe-methods leaves out the POST that asks for a message')
    return inStates(message, () => messageMismatches(producer, message).then(verdictOf))
  }

  return {
    async interaction(interaction, problems): Promise<Verdict> {
      const verdict = await replayInteraction(interaction).catch(failure)
      // Whatever the verdict, it was reached in the state that the provider happened to be in.
      const unset = !endpoint && interaction.states.some(({ name }) => name) ? [NO_STATE_CHANGE] : []
      return withWarnings(verdict, unset, ruleWarnings(interaction, 'response', problems))
    },
    async message(message, problems): Promise<Verdict> {
      const verdict = await replayMessage(message).catch(failure)
      // Its states travel in the question too, so none goes unannounced.
      return withWarnings(verdict, [], ruleWarnings(message, message.request ? 'response' : '', problems))
    },
  }
}
