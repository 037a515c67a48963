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
