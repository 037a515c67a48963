import { nearestNames } from '../base/nearest-names.ts'
import type { JsonObject } from '../syntax/json/value.ts'

/** Thrown to answer a request with a problem. Its message is the problem's `detail`. */
export class Refusal extends Error {
  readonly status: number
  readonly title: string
  readonly fields: JsonObject

  constructor(status: number, title: string, detail: string, fields: JsonObject = {}) {
    super(detail)
    this.status = status
    this.title = title
    this.fields = fields
  }
}

export const invalid = (detail: string): Refusal => new Refusal(400, 'Invalid request', detail)

/** A refusal of a name that is not known, with the nearest that are. */
export function unknownName(kind: string, given: string, known: readonly string[], status = 400): Refusal {
  const nearest = nearestNames(given, known)
  const hint = nearest.length
    ? `The nearest: ${nearest.map((name) => JSON.stringify(name)).join(', ')}.`
    : 'There are none.'
  return new Refusal(
    status,
    `Unknown ${kind}`,
    `No ${kind} is called ${JSON.stringify(given.slice(0, 200))}. ${hint}`,
    { nearest },
  )
}

type KnownNames = { readonly all: readonly string[]; find(given: string): string | undefined }

/** The name as the contracts spell it. */
export function knownName(kind: 'provider' | 'consumer' | 'state', given: string, names: KnownNames): string {
  const name = names.find(given)
  if (name === undefined) throw unknownName(kind, given, names.all)
  return name
}
