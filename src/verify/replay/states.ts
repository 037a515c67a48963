// The state-change protocol of the Pact verifier.
import { utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { type Received, type Send, shownUrl } from '../../base/http-client.ts'
import { messageOf } from '../../base/log.ts'
import type { ProviderState } from '../../contract/interaction.ts'
import { formatQuery } from '../../syntax/http/url.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { entriesOf, isObject, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'

/** Where and how the provider is told of states. */
export interface StateEndpoint {
  readonly url: URL
  readonly send: Send
  readonly asQuery?: boolean
  /** Tell it after the interaction too. */
  readonly teardown?: boolean
}

/** Announced for an interaction without states, so that the provider can undo the previous one's. */
const NO_STATE: ProviderState = { name: '', params: {} }

function announce({ url, send, asQuery }: StateEndpoint, given: ProviderState, action: string): Promise<Received> {
  const { name: state, params } = given
  if (!asQuery) {
    const body = utf8Bytes(stringifyJson({ state, params, action }))
    return send(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body })
  }
  const query = formatQuery(entriesOf({ ...params, state, action }).map(([name, value]) => [name, [textOf(value)]]))
  return send(url, { method: 'POST', target: `${url.pathname}${url.search ? `${url.search}&` : '?'}${query}` })
}

/** Announces every state, even after one has failed. Gives what the provider returned, for ProviderState generators. */
export async function changeStates(
  endpoint: StateEndpoint,
  states: readonly ProviderState[],
  action: 'setup' | 'teardown',
): Promise<JsonObject> {
  let values: JsonObject = {}
  const failures: string[] = []
  for (const state of states.length ? states : [NO_STATE]) {
    try {
      const { status, body } = await announce(endpoint, state, action)
      if (status < 200 || status > 299) throw new Error(`${shownUrl(endpoint.url)} answered ${status}`)
      const returned = tryParseJson(utf8Text(body))
      if (isObject(returned)) values = { ...values, ...returned }
    } catch (error) {
      failures.push(`the ${action} of the state ${JSON.stringify(state.name)} failed: ${messageOf(error)}`)
    }
  }
  if (failures.length) throw new Error(failures.join('; '))
  return values
}
