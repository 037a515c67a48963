import { cut } from '../base/words.ts'
import type { Place } from '../formats/place.ts'

const LONGEST = 100_000
const DEEPEST = 50

/** A cursor over a small expression. Whatever it cannot read leaves the stub out. */
export class Scanner {
  private readonly source: string
  private readonly language: string
  private at = 0
  private depth = 0
  readonly place: Place

  constructor(source: string, language: string, place: Place) {
    this.source = source
    this.language = language
    this.place = place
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
    return this.place.unsupported(`the ${this.language} ${cut(this.source)} (at ${rest ? `"${rest}"` : 'its end'})`)
  }
}
