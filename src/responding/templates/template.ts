// A body as its text, with slots that take new values. Filling them leaves every other character alone.
import { latin1Text } from '../../base/bytes.ts'
import type { Body, Part } from '../../contract/interaction.ts'
import { decodeText } from '../../syntax/charset.ts'
import { type MediaKind, mediaKindOf } from '../../syntax/http/media-type.ts'
import { type Json, stringifyJson, textOf } from '../../syntax/json/value.ts'
import type { ValuePath } from '../../syntax/json-path/value-path.ts'
import { charsetFor, contentTypeOf } from '../payload.ts'
import { visitForm } from './form.ts'
import { visitJson } from './json.ts'
import { type Reach, reachesExactly } from './reach.ts'
import type { Slot, Visit } from './slot.ts'
import { visitXml } from './xml.ts'

export interface Template<Use> {
  readonly text: string
  readonly contentType: string
  /** The slots that were picked, each with what it was picked for. */
  readonly slots: readonly (readonly [Slot, Use])[]
}

/** A slot and the text that takes its place. */
export type Filling = readonly [Slot, string]

/** Picks a slot by giving it a use. */
export type Pick<Use> = (slot: Slot, place: ValuePath, reaches: Reach) => Use | undefined

/** A text that is none of these is one slot. */
const VISITORS: Partial<Record<MediaKind, (text: string, visit: Visit) => boolean>> = {
  json: visitJson,
  xml: visitXml,
  form: visitForm,
}

/** Undefined when no slot is picked, as in every empty, binary or multipart body. */
export function templateOf<Use>(body: Body, pick: Pick<Use>): Template<Use> | undefined {
  const contentType = contentTypeOf(body)
  const text = textIn(body, contentType)
  if (text === undefined) return undefined
  const kind = body.value.kind === 'json' ? 'json' : mediaKindOf(contentType)
  const slots: [Slot, Use][] = []
  const visit: Visit = (slot, place, reaches) => {
    const use = pick(slot, place, reaches)
    if (use !== undefined) slots.push([slot, use])
  }
  if (kind !== 'multipart' && !VISITORS[kind]?.(text, visit)) {
    visit({ start: 0, end: text.length, example: text, write: textOf }, [], reachesExactly)
  }
  return slots.length > 0 ? { text, contentType, slots } : undefined
}

/** A JSON value as a body, to make a template of. */
export function jsonBody({ value, rules, generators }: Part<Json>): Body {
  return { value: { kind: 'json', json: value }, rules, generators, contentType: undefined }
}

function textIn({ value }: Body, contentType: string): string | undefined {
  if (value.kind === 'json') return stringifyJson(value.json)
  if (value.kind === 'text') return value.text
  if (value.kind === 'empty' || mediaKindOf(contentType) === 'binary') return undefined
  return decodeText(value.bytes, charsetFor(contentType, latin1Text(value.bytes.subarray(0, 200))))
}

/** Where fillings overlap the outer one wins, and for the same slot the one listed first. */
export function fill(text: string, fillings: readonly Filling[]): string {
  let filled = ''
  let at = 0
  let lastStart = -1
  for (const [{ start, end }, written] of fillings.toSorted(([a], [b]) => a.start - b.start)) {
    if (start < at || start === lastStart) continue
    filled += text.slice(at, start) + written
    at = end
    lastStart = start
  }
  return filled + text.slice(at)
}
