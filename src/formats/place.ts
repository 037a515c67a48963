import { LIMITS, LimitError } from '../base/limits.ts'
import type { WarningKind } from '../base/warning-kinds.ts'
import type { Problem } from '../contract/interaction.ts'

/** A file, or one interaction in it, cannot be served. */
export class ContractError extends Error {
  readonly place: string

  constructor(place: string, message: string) {
    super(message)
    this.place = place
  }

  /** The cause, without what follows from it. */
  get reason(): string {
    return this.message
  }

  get problem(): Problem {
    return { severity: 'error', place: this.place, message: this.message }
  }
}

/** Refuses a whole file when some amount in it is past its limit. */
export function checkLimit(limit: keyof typeof LIMITS, amount: number, what: string): void {
  if (amount > LIMITS[limit]) throw new ContractError('', new LimitError(limit, what).message)
}

/** What is left unserved is not broken: it needs a feature that cannot be honoured, or it is no contract at all. */
export class LeftOut extends ContractError {
  private readonly kind: WarningKind

  constructor(kind: WarningKind, place: string, message: string) {
    super(place, message)
    this.kind = kind
  }

  override get problem(): Problem {
    return { severity: 'warning', kind: this.kind, place: this.place, message: this.message }
  }
}

const SO_LEFT_OUT = ', so this stub is left out'

class Unsupported extends LeftOut {
  override get reason(): string {
    return this.message.slice(0, -SO_LEFT_OUT.length)
  }

  override get problem(): Problem {
    return { ...super.problem, leavesOut: true }
  }
}

/** Where a reader stands in a file, for its warnings and errors. */
export class Place {
  private readonly problems: Problem[]
  readonly name: string

  constructor(problems: Problem[], name = '') {
    this.problems = problems
    this.name = name
  }

  at(step: string | number): Place {
    const suffix = typeof step === 'number' ? `[${step}]` : this.name ? `.${step}` : step
    return new Place(this.problems, this.name + suffix)
  }

  warn(kind: WarningKind, message: string): void {
    this.problems.push({ severity: 'warning', kind, place: this.name, message })
  }

  /** Records what `read` warns of, as true only while `globalResponseTemplating` has that value. */
  ifGlobalTemplating<Result>(isOn: boolean, read: (place: Place) => Result): Result {
    const found: Problem[] = []
    const result = read(new Place(found, this.name))
    for (const one of found) this.problems.push(one.severity === 'warning' ? { ...one, ifGlobalTemplating: isOn } : one)
    return result
  }

  fail(message: string): never {
    throw new ContractError(this.name, message)
  }

  unsupported(feature: string): never {
    throw new Unsupported('left-out', this.name, `${feature} is not supported${SO_LEFT_OUT}`)
  }

  /** Records why a file inside a jar cannot be served. */
  report({ problem }: ContractError): void {
    const place = problem.place.startsWith(this.name) ? problem.place : `${this.name} ${problem.place}`.trim()
    this.problems.push({ ...problem, place })
  }

  /** Runs `read`; if it fails, records the error and gives undefined, so that the rest of the file is still read. */
  attempt<Result>(read: () => Result, onFailure?: (error: ContractError) => void): Result | undefined {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof ContractError)) throw error
      this.problems.push(error.problem)
      onFailure?.(error)
      return undefined
    }
  }
}
