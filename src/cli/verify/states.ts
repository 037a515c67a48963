// The state-change protocol of the Pact verifier.
import { utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { messageOf } from '../../base/log.ts'
import type { ProviderState } from '../../contract/interaction.ts'
import { formatQuery } from '../../syntax/http/url.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { entriesOf, isObject, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'
import { type Input, UsageError } from '../support/command.ts'
import { httpUrl, type Received, send, shownUrl } from '../support/http-client.ts'
import { connectionOf } from './provider.ts'

export interface StateChanger {
  /** Gives the values that the provider returned, for ProviderState generators. */
  setUp(states: readonly ProviderState[]): Promise<JsonObject>
  tearDown(states: readonly ProviderState[]): Promise<void>
}

/** Announced for an interaction without states, so that the provider can undo the previous one's. */
const NO_STATE: ProviderState = { name: '', params: {} }

/** Undefined without `--state-change-url`. */
export function stateChangerOf(input: Input): StateChanger | undefined {
  const given = input.one('state-change-url')
  if (given === undefined) {
    const stray = ['state-change-teardown', 'state-change-as-query'].find(input.has)
    if (stray) throw new UsageError(`--${stray} needs --state-change-url`)
    return undefined
  }
  const url = httpUrl(given, '--state-change-url')
  const sending = { ...connectionOf(input), method: 'POST' }

  function announce({ name: state, params }: ProviderState, action: string): Promise<Received> {
    if (!input.has('state-change-as-query')) {
      const body = utf8Bytes(stringifyJson({ state, params, action }))
      return send(url, { ...sending, headers: { 'Content-Type': 'application/json' }, body })
    }
    const query = formatQuery(entriesOf({ ...params, state, action }).map(([name, value]) => [name, [textOf(value)]]))
    return send(url, { ...sending, target: `${url.pathname}${url.search ? `${url.search}&` : '?'}${query}` })
  }

  /** Every state is announced, even after one has failed. */
  async function change(states: readonly ProviderState[], action: 'setup' | 'teardown'): Promise<JsonObject> {
    let values: JsonObject = {}
    const failures: string[] = []
    for (const state of states.length ? states : [NO_STATE]) {
      try {
        const { status, body } = await announce(state, action)
        if (status < 200 || status > 299) throw new Error(`${shownUrl(url)} answered ${status}`)
        const returned = tryParseJson(utf8Text(body))
        if (isObject(returned)) values = { ...values, ...returned }
      } catch (error) {
        failures.push(`the ${action} of the state ${JSON.stringify(state.name)} failed: ${messageOf(error)}`)
      }
    }
    if (failures.length) throw new Error(failures.join('; '))
    return values
  }

  return {
    setUp: (states): Promise<JsonObject> => change(states, 'setup'),
    async tearDown(states): Promise<void> {
      if (input.has('state-change-teardown')) await change(states, 'teardown')
    },
  }
}
