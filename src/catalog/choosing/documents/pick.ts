// Which response of an operation a request gets: the one that Prefer asks for, else one in a chosen state, else the one
// whose example the request equals, else the lowest 2xx. Then Accept chooses the media type.
import { cut } from '../../../base/words.ts'
import type { Mismatch } from '../../../contract/comparison.ts'
import type { ActualRequest } from '../../../contract/exchange.ts'
import type { DocumentedInteraction } from '../../../contract/interaction.ts'
import { type Interaction, NONE } from '../../../contract/interaction.ts'
import { isSendable } from '../../../responding/status.ts'
import { negotiate } from '../../../syntax/http/accept.ts'
import { type Choices, choicesIn, namesExample } from '../../../syntax/http/prefer.ts'
import type { Selection } from '../selection.ts'

type Responses = readonly DocumentedInteraction[]

export interface Pick {
  readonly interaction: DocumentedInteraction
  readonly status: number
  readonly mediaType: string | undefined
  /** With Accept. */
  readonly mismatches: readonly Mismatch[]
  /** Prefer asks for what there is not, which is never overlooked. */
  readonly refusal: Mismatch | undefined
}

export const statesChosenIn = ({ states }: Interaction, chosen: readonly string[]): number =>
  states.filter(({ name }) => chosen.includes(name)).length

/** Undefined when there are no responses. */
export function pickResponse(all: Responses, request: ActualRequest, selection: Selection): Pick | undefined {
  const [first] = all
  if (!first) return undefined
  const { states, stateFilter } = selection
  const allowed = stateFilter ? highest(all, (one) => Number(stateFilter(one.states.map(({ name }) => name)))) : all
  // An operation that cannot be read has no states, and is refused whatever is asked of it.
  const choices = first.states.length ? choicesOf(request) : {}
  const preferred = preferredAmong(allowed, choices)
  let left = preferred.length ? preferred : allowed
  if (states.length) left = highest(left, (one) => statesChosenIn(one, states))
  if (left.length > 1) {
    const equal = first.documented.operation.examplesEqualTo(request)
    if (equal.size) left = highest(left, ({ documented: { example } }) => (example && equal.get(example)) || 0)
  }
  const { interaction, mediaType, mismatches } = acceptedAmong(left, all, request.header('accept'))
  const status = preferred.length && isStatus(choices.code) ? Number(choices.code) : interaction.response.status.value
  return {
    interaction,
    status,
    mediaType,
    mismatches,
    refusal: preferred.length ? undefined : refusalOf(allowed, choices),
  }
}

/** Prism's users write the same in the query. */
function choicesOf(request: ActualRequest): Choices {
  const [prefer, query] = [request.header('prefer'), request.query]
  return { code: query.get('__code')?.[0], example: query.get('__example')?.[0], ...(prefer && choicesIn(prefer)) }
}

function highest(responses: Responses, scoreOf: (one: DocumentedInteraction) => number): Responses {
  const scores = responses.map(scoreOf)
  const best = scores.reduce((a, b) => Math.max(a, b))
  return responses.filter((_, at) => scores[at] === best)
}

const isStatus = (code: string | undefined): boolean => /^\d{3}$/.test(code ?? '') && isSendable(Number(code))

/** A range or `default` stands for a status that is not listed. */
function withCode(responses: Responses, code: string | undefined): Responses {
  if (code === undefined) return responses
  for (const wanted of isStatus(code) ? [code, `${code[0]}XX`, 'default'] : [code.replace(/xx$/, 'XX')]) {
    const found = responses.filter(({ documented }) => documented.code === wanted)
    if (found.length) return found
  }
  return NONE
}

const preferredAmong = (responses: Responses, { code, example }: Choices): Responses =>
  example === undefined
    ? withCode(responses, code)
    : withCode(responses, code).filter(({ documented }) => namesExample(example, documented.example))

function refusalOf(responses: Responses, { code, example = '' }: Choices): Mismatch {
  const ofCode = withCode(responses, code)
  const known = ofCode.length
    ? ofCode.flatMap(({ documented }) => (documented.example === undefined ? [] : `example=${documented.example}`))
    : responses.map(({ documented }) => `code=${documented.code}`)
  return {
    part: 'header',
    path: 'Prefer',
    expected: known.length ? cut([...new Set(known)].join(' or ')) : null,
    actual: cut(ofCode.length ? `example=${example}` : `code=${code}`),
    reason: ofCode.length
      ? `names an example that ${code === undefined ? 'the operation' : 'that response'} does not have`
      : 'names a status that the operation does not have',
  }
}

const isFailure = ({ response }: DocumentedInteraction): boolean => response.status.value >= 400

const isAccepted = ({ documented: { mediaTypes } }: DocumentedInteraction, accept: string): boolean =>
  !mediaTypes.length || negotiate(accept, mediaTypes) !== undefined

/** Among those of the first one's status: Accept never turns a success into a failure. */
function acceptedAmong(
  responses: Responses,
  all: Responses,
  accept: string | undefined,
): Omit<Pick, 'status' | 'refusal'> {
  const first = responses[0] as DocumentedInteraction
  const fallback = { interaction: first, mediaType: first.documented.mediaTypes[0], mismatches: NONE }
  if (!accept || accept === '*/*' || fallback.mediaType === undefined) return fallback
  const alike = responses.filter(({ documented }) => documented.code === first.documented.code)
  const offered = [...new Set(alike.flatMap(({ documented }) => documented.mediaTypes))]
  const mediaType = negotiate(accept, offered)
  const interaction = alike.find(({ documented }) => documented.mediaTypes.some((type) => type === mediaType))
  if (interaction) return { interaction, mediaType, mismatches: NONE }
  // A caller names the types that it wants of a success, and providers send their failures all the same.
  if (isFailure(first) && all.some((one) => !isFailure(one) && isAccepted(one, accept))) return fallback
  const reason = 'allows none of the types of the response'
  const expected = cut(offered.join(', '))
  return { ...fallback, mismatches: [{ part: 'header', path: 'Accept', expected, actual: cut(accept), reason }] }
}
