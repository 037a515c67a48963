import { cut } from '../base/words.ts'

const LONGEST = 100_000
const DEEPEST = 50

type ErrorClass = new (message: string) => Error

/** A cursor over a small expression. Its error names the expression, and the place where reading stopped. */
export class Scanner {
  private readonly source: string
  private readonly language: string
  private readonly errorClass: ErrorClass
  private at = 0
  private depth = 0

  constructor(source: string, language: string, errorClass: ErrorClass) {
    this.source = source
    this.language = language
    this.errorClass = errorClass
    if (source.length > LONGEST) this.refuse()
  }

  /** Takes what a sticky pattern matches here, and gives its groups. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at
    const match = pattern.exec(this.source) ?? undefined
    if (match) this.at = pattern.lastIndex
    return match
  }

  expect(pattern: RegExp): RegExpExecArray {
    return this.take(pattern) ?? this.refuse()
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > DEEPEST) this.refuse()
    const result = read()
    this.depth--
    return result
  }

  refuse(): never {
    const rest = this.source.slice(this.at, this.at + 30)
    throw new this.errorClass(`the ${this.language} ${cut(this.source)} (at ${rest ? `"${rest}"` : 'its end'})`)
  }
}
