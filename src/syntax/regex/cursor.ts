import { RegexSyntaxError } from './syntax.ts'

/** The modes in force at a place in a pattern. */
export interface Flags {
  readonly ignoreCase?: boolean
  readonly multiline?: boolean
  readonly dotAll?: boolean
  readonly extended?: boolean
  /** `\d`, `\w`, `\s` and `\b` reach beyond ASCII. */
  readonly unicode?: boolean
  /** Only named groups capture. */
  readonly explicitCapture?: boolean
  /** Inside a group that Ruby wrote, such as `(?-mix:…)`. */
  readonly ruby?: boolean
}

const MAX_DEPTH = 100

/** A place in a pattern that is being read. */
export class Cursor {
  readonly source: string
  /** Whether `[` inside a class opens another class, as in Java and Ruby, or is itself, as in .NET. */
  readonly nestedClasses: boolean
  at = 0
  flags: Flags = {}
  /** The ranges in the classes read so far, those of a nested class once for each level. */
  rangeCount = 0
  private depth = 0
  private java: boolean | undefined

  constructor(source: string, nestedClasses: boolean) {
    this.source = source
    this.nestedClasses = nestedClasses
  }

  /** Whether the pattern uses syntax that shows it was written for Java, and Ruby did not write this part. */
  isJava(): boolean {
    this.java ??= /\\Q|\\[pP]\{(?:java|Is)|\(\?[a-z]*U/.test(this.source)
    return this.java && !this.flags.ruby
  }

  /** Steps over `text` if it comes next. */
  eat(text: string): boolean {
    if (!this.source.startsWith(text, this.at)) return false
    this.at += text.length
    return true
  }

  /** Steps over what a sticky expression matches here. */
  read(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at
    const found = sticky.exec(this.source)
    if (found) this.at = sticky.lastIndex
    return found
  }

  /** Steps over one code point. */
  code(): number {
    const code = this.source.codePointAt(this.at) ?? this.fail('the pattern ends too soon')
    this.at += code > 0xffff ? 2 : 1
    return code
  }

  /** Steps over quoted text and its `\E`, after `\Q`. */
  quoted(): string {
    const end = this.source.indexOf('\\E', this.at)
    const text = this.source.slice(this.at, end < 0 ? undefined : end)
    this.at = end < 0 ? this.source.length : end + 2
    return text
  }

  /** Goes one level in or out. The bound keeps every walk over a pattern within the call stack. */
  nest(levels: 1 | -1): void {
    this.depth += levels
    if (this.depth > MAX_DEPTH) this.fail(`nesting exceeds the limit of ${MAX_DEPTH} levels`)
  }

  fail(cause: string, at = this.at): never {
    throw new RegexSyntaxError(`${cause} at position ${at}`)
  }
}
