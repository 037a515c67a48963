// An operation as interactions: one for each response and named example, each in a state of its own.
import { once } from '../../base/memo.ts'
import type { DocumentedInteraction, Operation } from '../../contract/interaction.ts'
import {
  type Body,
  type Field,
  type HttpResponse,
  type Identity,
  type Interaction,
  NONE,
  type Problem,
} from '../../contract/interaction.ts'
import type { Fitting } from '../../contract/operation.ts'
import { parsePathTemplate } from '../../syntax/http/path-template.ts'
import type { Identify } from '../identity.ts'
import type { Example } from './examples.ts'
import { type DeclaredOperation, faultOf } from './operations.ts'
import { anyValue, Given } from './requests/given.ts'
import { checkInputs, type Inputs, inputsOf } from './requests/inputs.ts'
import { examplesEqualTo, requestOf } from './requests/request.ts'
import { type DeclaredResponse, type Offer, responsesOf } from './responses/declared.ts'
import { echoed } from './responses/echo.ts'
import { acceptedAs, bodyFor, contentOf, headersOf } from './responses/response.ts'
import { exampleProblems, requestProblems, sampleProblems } from './review.ts'

/** `position` is that of the first interaction. */
type Source = Pick<Identity, 'consumer' | 'provider' | 'file' | 'position'>

/** Never empty: an operation that cannot be read has one, which is left out. */
export function interactionsOf(
  declared: DeclaredOperation,
  source: Source,
  identify: Identify,
  problems: Problem[],
): DocumentedInteraction[] {
  const { method, template, name, place } = declared
  let responses: DeclaredResponse[] = []
  const read = (): void => {
    checkInputs(declared)
    responses = responsesOf(declared, problems)
  }
  const leftOutBecause = faultOf(read, 'operation', problems)
  if (leftOutBecause) responses = [{ code: 'default', status: 501, offers: NONE, place, leftOutBecause }]

  const inputs = once(() => (leftOutBecause ? pathOnly(declared) : inputsOf(declared)))
  const operation: Operation = {
    responses: () => interactions,
    examplesEqualTo: (request) => examplesEqualTo(inputs(), request),
  }
  const interactions = responses.map((response, index) => {
    const { code, example } = response
    const names = [`${name} ${code}`, ...(example === undefined ? [] : [`${name} ${code} ${example}`])]
    const states = leftOutBecause ? NONE : names.map((state) => ({ name: state, params: {} }))
    const answer = leftOutBecause ? '' : `: ${code}${example === undefined ? '' : ` ${example}`}`
    const description = `${method} ${template}${answer}`
    const id = identify(description, states)
    const identity = { ...source, id, description, states, position: source.position + index, place: response.place }
    return interactionOf(identity, method, response, operation, inputs)
  })
  return interactions
}

const pathOnly = ({ document, place, paths }: DeclaredOperation): Inputs => ({
  document,
  place,
  paths: paths.map(parsePathTemplate),
  parameters: NONE,
  media: NONE,
  needsBody: false,
  credentials: NONE,
})

function interactionOf(
  identity: Identity,
  method: string,
  declared: DeclaredResponse,
  operation: Operation,
  inputs: () => Inputs,
): DocumentedInteraction {
  const { code, example, offers, leftOutBecause } = declared
  const headers = once(() => headersOf(declared, inputs().document))
  let variants: Map<string, Interaction> | undefined

  function responseOf(status: number, offer: Offer | undefined, content = contentOf): HttpResponse {
    const body = once(() => offer && bodyFor(offer, content(offer), inputs().document))
    return {
      status: { value: status, rules: NONE, generators: NONE },
      get headers(): readonly Field[] {
        return headers()
      },
      get body(): Body | undefined {
        return body()
      },
    }
  }

  function fitted({ status, mediaType, accept, echo }: Fitting): Interaction {
    const listed = offers.find(({ type }) => type === mediaType)
    const offer = listed && acceptedAs(listed, accept)
    if (echo && status < 300) {
      const withEcho = (own: Offer): Example | undefined => {
        const content = contentOf(own)
        if (!content || content.bytes) return content
        return { value: echoed(content.value, own.schema ?? anyValue(inputs()), inputs(), new Given(inputs(), echo)) }
      }
      return { ...interaction, response: responseOf(status, offer, withEcho) }
    }
    // Not kept, since callers can name any number of types.
    if (offer !== listed) return { ...interaction, response: responseOf(status, offer) }
    if (status === declared.status && offer === offers[0]) return interaction
    const key = `${status} ${mediaType}`
    variants ??= new Map()
    if (!variants.has(key)) variants.set(key, { ...interaction, response: responseOf(status, offer) })
    return variants.get(key) as Interaction
  }

  const interaction: DocumentedInteraction = {
    ...identity,
    request: requestOf(method, inputs, declared),
    response: responseOf(declared.status, offers[0]),
    leftOutBecause,
    documented: {
      operation,
      code,
      example,
      mediaTypes: offers.map(({ type }) => type),
      fitted,
      exampleProblems: () => [...requestProblems(inputs(), declared), ...offers.flatMap(exampleProblems)],
      sampleProblems: () => offers.flatMap(sampleProblems),
    },
  }
  return interaction
}
