type Fields = Readonly<Record<string, string | number | readonly string[]>>

/** Thrown to answer a request with a problem. Its message is the problem's `detail`. */
export class Refusal extends Error {
  readonly status: number
  readonly title: string
  readonly fields: Fields

  constructor(status: number, title: string, detail: string, fields: Fields = {}) {
    super(detail)
    this.status = status
    this.title = title
    this.fields = fields
  }
}
