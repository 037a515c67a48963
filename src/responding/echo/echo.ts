// Carries a request's values into the response, as far as the response's own rules allow.

import { withBudget } from '../../base/budget.ts'
import { NO_BYTES } from '../../base/bytes.ts'
import { LimitError } from '../../base/limits.ts'
import { memo } from '../../base/memo.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { Departure } from '../../contract/comparison.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { type Body, type Field, type Interaction, NONE } from '../../contract/interaction.ts'
import { compareResponse } from '../../matching/response.ts'
import { decodeText, encodeText } from '../../syntax/charset.ts'
import { isArray, isObject, stringifyJson, textOf } from '../../syntax/json/value.ts'
import { MAX_GROWTH } from '../generators/source.ts'
import { charsetFor, textPayload } from '../payload.ts'
import { retype } from '../retype.ts'
import { type Filling, fill, type Template, templateOf } from '../templates/template.ts'
import { keyOf, type NewValues, newValuesOf } from './new-values.ts'

/** What echo changes in a response. */
export interface Echo {
  /** New fields, by the field that each replaces. */
  readonly headers: ReadonlyMap<Field, Field>
  readonly body: { readonly template: Template<unknown>; readonly fillings: readonly Filling[] } | undefined
}

const OK = { value: 200, rules: NONE, generators: NONE }
/** Clients refuse responses with much longer header lines. */
const MAX_HEADER_LENGTH = 4096
/** These describe the body, which does not change its kind with the request. */
const ABOUT_THE_BODY = /^content-(?:type|encoding)$/i
/** How often, and over how many characters in all, one body is compared with its rules. */
const MAX_TRIALS = 200
const MAX_TRIED_LENGTH = 4_000_000

/** Undefined when the response stays as it is. */
export function echoFor(
  interaction: Interaction,
  request: ActualRequest,
  departures: readonly Departure[],
): Echo | undefined {
  const { response } = interaction
  if (!response.body?.rules.length && response.headers.every(({ rules }) => rules.length === 0)) return undefined
  const values = newValuesOf(interaction.request.path, request.path, departures)
  if (values.size === 0) return undefined
  const headers = new Map<Field, Field>()
  for (const field of response.headers) {
    const echoed = echoHeader(field, values)
    if (echoed) headers.set(field, echoed)
  }
  const body = response.body && echoBody(response.body, values)
  return body || headers.size > 0 ? { headers, body } : undefined
}

function echoHeader(field: Field, values: NewValues): Field | undefined {
  if (field.rules.length === 0 || ABOUT_THE_BODY.test(field.name)) return undefined
  if (!field.value.some((example) => values.has(example))) return undefined
  const value = field.value.map((example) => textOf(values.get(example) ?? example))
  const line = value.join(', ')
  if (line.length > MAX_HEADER_LENGTH || /\p{Cc}/u.test(line) || line !== line.trim()) return undefined
  const { mismatches } = compareResponse(
    { status: OK, headers: [field], body: undefined },
    { status: 200, header: () => line, body: NO_BYTES },
  )
  return mismatches.length === 0 ? { ...field, value } : undefined
}

/**
 * The scalars that a rule covers; any other must equal its example. Those with the same example under the same rules
 * share a group number, because they tend to pass or fail together.
 */
const echoTemplate = memo((body: Body): Template<number> | undefined => {
  if (body.rules.length === 0) return undefined
  const groups = new Map<string, number>()
  return templateOf(body, ({ example }, place, reaches) => {
    if (example === null || isArray(example) || isObject(example)) return undefined
    const covering = body.rules.flatMap(({ path }, index) => (reaches(path, place, true) ? [index] : []))
    if (covering.length === 0) return undefined
    const key = `${covering} ${stringifyJson(example)}`
    if (!groups.has(key)) groups.set(key, groups.size)
    return groups.get(key)
  })
})

function echoBody(body: Body, values: NewValues): Echo['body'] {
  const template = echoTemplate(body)
  if (!template) return undefined
  const groups = new Map<number, Filling[]>()
  const charset = charsetFor(template.contentType, template.text)
  let growth = 0
  for (const [slot, group] of template.slots) {
    const value = values.get(keyOf(slot.example)) ?? values.get(textOf(slot.example))
    const written = value === undefined ? undefined : slot.write(retype(value, slot.example))
    if (written === undefined || (charset && decodeText(encodeText(written, charset), charset) !== written)) continue
    growth += written.length - (slot.end - slot.start)
    if (growth > MAX_GROWTH) return undefined
    if (!groups.has(group)) groups.set(group, [])
    groups.get(group)?.push([slot, written])
  }
  const fillings = withBudget(() => allowed([...groups.values()], body, template))
  return fillings.length > 0 ? { template, fillings } : undefined
}

/** Tries all groups at once, then halves of any batch that failed. What is kept has passed together. */
function allowed(groups: readonly Filling[][], body: Body, template: Template<unknown>): readonly Filling[] {
  let kept: readonly Filling[] = NONE
  const batches = groups.length > 0 ? [groups] : []
  let length = 0
  for (const [trial, batch] of batches.entries()) {
    if (trial >= MAX_TRIALS || length > MAX_TRIED_LENGTH) break
    const tried = kept.concat(batch.flat())
    const text = fill(template.text, tried)
    length += text.length
    if (honours(body, text, template.contentType)) kept = tried
    else if (batch.length > 1) batches.push(batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1))
  }
  return kept
}

function honours(body: Body, text: string, contentType: string): boolean {
  const header = (name: string): string | undefined => (name === 'content-type' ? contentType : undefined)
  const actual = { status: 200, header, body: textPayload(text, contentType).bytes }
  const comparison = undefinedOn([LimitError], () => compareResponse({ status: OK, headers: NONE, body }, actual))
  return comparison?.mismatches.length === 0
}
