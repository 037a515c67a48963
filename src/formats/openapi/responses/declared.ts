// The responses of an operation: one for each status and named example, in the order in which they are preferred.

import { forbidsBody } from '../../../contract/exchange.ts'
import type { Problem } from '../../../contract/interaction.ts'
import { closestMediaType } from '../../../syntax/http/accept.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import { isObject } from '../../../syntax/json/value.ts'
import { ContractError } from '../../place.ts'
import { concreteType } from '../content.ts'
import { at, type Document, membersOf, type Node, rawAt, textsOf } from '../document.ts'
import { type Example, namedExample, namedExamples, plainExample, referredTo } from '../examples.ts'
import { type DeclaredOperation, faultOf } from '../operations.ts'
import { type Media, mediaIn } from '../requests/inputs.ts'

/** A response in one media type. Without an example, its body is made from the schema. */
export interface Offer extends Media {
  readonly example: Example | undefined
  readonly place: string
}

export interface DeclaredResponse {
  /** `404`, `4XX` or `default`. */
  readonly code: string
  readonly status: number
  readonly example?: string | undefined
  readonly offers: readonly Offer[]
  /** What a request must accept to get it, where another of its status comes first. */
  readonly accept?: string | undefined
  readonly node?: Node | undefined
  readonly place: string
  readonly leftOutBecause?: string | undefined
}

const CODE = /^(?:[2-5](?:\d\d|XX)|default)$/

/** Throws `ContractError` when there is none. */
export function responsesOf(operation: DeclaredOperation, problems: Problem[]): DeclaredResponse[] {
  const { document } = operation
  const node = document.resolve(operation.node, operation.place)
  const place = `${operation.place}.responses`
  const written = rawAt(node, 'responses')
  const byCode = membersOf(written && document.resolve(written, place))
    .map(([key, response]) => [key.replace(/xx$/i, 'XX'), response] as const)
    .filter(([code]) => CODE.test(code))
  if (!byCode.length) throw new ContractError(place, 'has no response with a status from 200 to 599')
  // Beside a success or a redirect, `default` describes the failures.
  const hasSuccess = byCode.some(([code]) => /^[23]/.test(code) && code !== '304')
  const statusOf = (code: string): number =>
    code === 'default' ? (hasSuccess ? 500 : 200) : Number(code.replace('XX', '00'))
  // A range comes after the codes that it covers.
  const orderOf = (code: string): number =>
    (/^\d+$/.test(code) ? 0 : code === 'default' ? 99.75 : 99.5) + statusOf(code)
  return byCode
    .sort(([a], [b]) => orderOf(a) - orderOf(b))
    .flatMap(([code, response]) => {
      const base = { code, status: statusOf(code), place: `${place}.${code}`, offers: [] }
      const leftOutBecause = faultOf(() => checkResponse(response, document, base.place), 'response', problems)
      if (leftOutBecause) return [{ ...base, leftOutBecause }]
      return byExample({ ...base, node: document.resolve(response, base.place) }, node, document, problems)
    })
}

function checkResponse(written: Node, document: Document, place: string): void {
  const response = document.resolve(written, place)
  if (response.json !== null && !isObject(response.json)) throw new ContractError(place, 'must be an object')
  document.checkReferences(response, place)
  for (const holder of [response, ...mediaIn(response).map((media) => media.holder)]) {
    const examples = rawAt(holder, 'examples')
    if (examples) document.resolve(examples, place)
  }
}

/** The media types that name no example make one response together. */
function byExample(
  base: DeclaredResponse,
  operation: Node,
  document: Document,
  problems: Problem[],
): DeclaredResponse[] {
  const offers = new Map<string | undefined, Offer[]>()
  const faults = new Map<string, string>()
  const add = (name: string | undefined, offer: Offer): unknown =>
    offers.get(name)?.push(offer) ?? offers.set(name, [offer])
  const declared = document.isSwagger ? swaggerOffers(base, operation, document) : offersIn(base)
  for (const offer of forbidsBody(base.status) ? [] : jsonFirst(declared)) {
    const named = namedExamples(offer.holder, document)
    if (!named.length || offer.example) add(undefined, offer)
    for (const [name, written] of named) {
      const place = `${offer.place}.examples.${name}`
      const read = (): unknown => add(name, { ...offer, place, example: namedExample(written, document, place) })
      const fault = faultOf(read, 'example', problems)
      if (fault) faults.set(name, fault)
    }
  }
  // Microcks' way to pair a request with a response that has no body.
  for (const name of textsOf(at(base.node, 'x-microcks-refs'))) if (!offers.has(name)) offers.set(name, [])
  const served = [...offers].map(([example, own], order) => {
    const accept = order > 0 && example === undefined ? own[0]?.type : undefined
    return { ...base, example, offers: own, accept }
  })
  const leftOut = [...faults].filter(([name]) => !offers.has(name))
  return [
    ...(served.length ? served : [{ ...base, offers: forbidsBody(base.status) ? [] : jsonFirst(declared) }]),
    ...leftOut.map(([example, leftOutBecause]) => ({ ...base, example, leftOutBecause })),
  ]
}

/** JSON is what a caller who does not say otherwise most likely reads. */
function jsonFirst(offers: readonly Offer[]): Offer[] {
  const isJson = ({ type }: Offer): number => Number(mediaKindOf(concreteType(type)) === 'json')
  return offers.toSorted((a, b) => isJson(b) - isJson(a))
}

const offersIn = ({ node, place }: DeclaredResponse): Offer[] =>
  mediaIn(node).map((media) => ({
    ...media,
    example: plainExample(media.holder),
    place: `${place}.content.${media.type}`,
  }))

function swaggerOffers({ node, place }: DeclaredResponse, operation: Node, { root }: Document): Offer[] {
  const schema = rawAt(node, 'schema')
  const examples = membersOf(at(node, 'examples')).filter(([type]) => type.includes('/'))
  const produces = textsOf(at(operation, 'produces') ?? at(root, 'produces'))
  const ofExamples = examples.map(([type]) => type)
  const types = schema ? (produces.length || examples.length ? produces : ['application/json']) : []
  const unlisted = ofExamples.filter((range) => !types.some((type) => closestMediaType(type, [range])))
  return [...types, ...unlisted].map((type) => {
    const [range, example] = examples.find(([one]) => one === (closestMediaType(type, ofExamples) ?? type)) ?? []
    const own = example ? `${place}.examples.${range}` : `${place}.schema`
    return { type, schema, holder: undefined, example: example && { value: referredTo(example) }, place: own }
  })
}
