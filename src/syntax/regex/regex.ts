import { MATCHING_STEPS, spend, stepsLeft, withBudget, withoutCharge } from '../../base/budget.ts'
import { cut } from '../../base/words.ts'
import { groupRegister, type Program } from './instruction.ts'
import { runProgram } from './machine.ts'
import { type Native, toNative, type Whole, wholeOf, worstCase } from './native.ts'
import { MAX_LENGTH, parsePattern, STEPS_PER_PARSED_CHARACTER } from './parse.ts'
import { compileProgram } from './program.ts'
import { MAX_PROGRAM_SIZE } from './size.ts'
import { isSpacedText, matchesSpacedText } from './spaced-text.ts'
import { RegexSyntaxError } from './syntax.ts'

export { RegexSyntaxError }

/** A compiled pattern. Each method throws `BudgetError` rather than work past the allowance. */
export interface Regex {
  /** Whether the whole text matches. */
  matches(text: string): boolean
  /** Whether some part of the text matches. */
  finds(text: string): boolean
  /** Captures 1 to n of a whole match, or else of the first part that matches. */
  groups(text: string): readonly (string | undefined)[] | undefined
}

const CACHE_CHARACTERS = 1_000_000
const CHARACTERS_PER_ENTRY = 40
/** Beyond this length the runtime's engine might run out of stack. */
const NATIVE_TEXT_LENGTH = 100_000
const NATIVE_OPERATIONS_PER_STEP = 8
const SMALL_STEPS = 4_000
const BEYOND_ASCII = /[\x80-\uffff]/

const cache = new Map<string, Regex | RegexSyntaxError>()
let cachedCharacters = 0

/** Programs are kept apart from their patterns, because a short pattern can have a long program. */
let programs = new WeakMap<Regex, Program[]>()
let keptInstructions = 0

/** Compiles a pattern in the Java, Ruby, .NET or Oniguruma dialect. Throws `RegexSyntaxError`. */
export function compileRegex(source: string): Regex {
  const compiled = cache.get(source) ?? compileAndKeep(source)
  if (compiled instanceof RegexSyntaxError) throw compiled
  return compiled
}

/** Gives the pattern back, or throws a `RegexSyntaxError` that quotes it. */
export function checkRegex(source: string): string {
  const compiled = cache.get(source) ?? compileAndKeep(source)
  if (!(compiled instanceof RegexSyntaxError)) return source
  throw new RegexSyntaxError(`the regex ${cut(source)} does not compile: ${cut(compiled.message)}`)
}

/** Like `compileRegex`, but gives `undefined` for an invalid pattern. */
export function tryCompileRegex(source: string): Regex | undefined {
  const compiled = cache.get(source) ?? compileAndKeep(source)
  return compiled instanceof RegexSyntaxError ? undefined : compiled
}

function compileAndKeep(source: string): Regex | RegexSyntaxError {
  let compiled: Regex | RegexSyntaxError
  try {
    compiled = new CompiledRegex(source)
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error
    compiled = error
  }
  const weight = source.length + CHARACTERS_PER_ENTRY
  if (weight > CACHE_CHARACTERS) return compiled
  cachedCharacters += weight
  if (cachedCharacters > CACHE_CHARACTERS) {
    cache.clear()
    cachedCharacters = weight
  }
  cache.set(source, compiled)
  return compiled
}

class CompiledRegex implements Regex {
  private readonly source: string
  private readonly isSpacedText: boolean
  private readonly groupCount: number
  /** By variant, whether a request has paid for compiling it. */
  private readonly paid: boolean[] = []
  /** Worked out on first use; `null` if the pattern has no safe translation. */
  private native: Native | null | undefined = undefined
  private whole: Whole | undefined = undefined
  private anywhere: RegExp | undefined = undefined

  constructor(source: string) {
    this.source = source
    this.isSpacedText = source.length <= MAX_LENGTH && isSpacedText(source)
    this.groupCount = this.isSpacedText ? 0 : parsePattern(source).groupCount
  }

  matches(text: string): boolean {
    if (this.isSpacedText) {
      spend(2 + ((this.source.length + text.length) >> 3))
      return matchesSpacedText(this.source, text)
    }
    const native = this.payForNative(text, false)
    if (!native) return this.run(text, false, false) !== undefined
    this.whole ??= wholeOf(native)
    const { start, rest } = this.whole
    rest.lastIndex = start.length
    return text.startsWith(start) && rest.test(text)
  }

  finds(text: string): boolean {
    const native = this.payForNative(text, true)
    if (!native) return this.run(text, true, false) !== undefined
    this.anywhere ??= new RegExp(native.source, 'u')
    return this.anywhere.test(text)
  }

  groups(text: string): readonly (string | undefined)[] | undefined {
    const registers = withBudget(() => this.run(text, false, true) ?? this.run(text, true, true))
    if (!registers) return undefined
    return Array.from({ length: this.groupCount }, (_, index) => {
      const register = groupRegister(index + 1)
      return registers[register] === -1 ? undefined : text.slice(registers[register], registers[register + 1])
    })
  }

  /** Gives the translation, and spends its worst case, if that is no more than the machine would be likely to take. */
  private payForNative(text: string, search: boolean): Native | undefined {
    if (this.native === undefined) this.native = toNative(parsePattern(this.source).root) ?? null
    const { native } = this
    if (native === null || text.length > NATIVE_TEXT_LENGTH) return undefined
    const steps = 2 + worstCase(native, text.length, search) / NATIVE_OPERATIONS_PER_STEP
    // A worst case overstates, so small ones are indulged only while most of the allowance remains.
    const affordable = steps <= 20 + 3 * text.length || (steps <= SMALL_STEPS && stepsLeft() > 0.9 * MATCHING_STEPS)
    if (!affordable || (native.asciiOnly && BEYOND_ASCII.test(text))) return undefined
    spend(steps)
    return native
  }

  private run(text: string, search: boolean, captures: boolean): readonly number[] | undefined {
    return withBudget(() => runProgram(this.program(search, captures), text))
  }

  private program(search: boolean, captures: boolean): Program {
    const variant = Number(search) + 2 * Number(captures)
    const kept = programs.get(this)?.[variant]
    if (kept) return kept
    const compile = (): Program => {
      spend(STEPS_PER_PARSED_CHARACTER * this.source.length)
      return compileProgram(parsePattern(this.source), search, captures)
    }
    // That a program was dropped to save memory must not change a verdict.
    const program = this.paid[variant] ? withoutCharge(compile) : compile()
    this.paid[variant] = true
    keptInstructions += program.instructions.length
    if (keptInstructions > MAX_PROGRAM_SIZE) {
      programs = new WeakMap()
      keptInstructions = program.instructions.length
    }
    const variants = programs.get(this) ?? []
    variants[variant] = program
    programs.set(this, variants)
    return program
  }
}
