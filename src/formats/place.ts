import type { Problem } from '../contract/interaction.ts'

/** A file, or one interaction in it, cannot be served. */
export class ContractError extends Error {
  readonly place: string

  constructor(place: string, message: string) {
    super(message)
    this.place = place
  }

  get problem(): Problem {
    return { severity: 'error', place: this.place, message: this.message }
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

  warn(message: string): void {
    this.problems.push({ severity: 'warning', place: this.name, message })
  }

  fail(message: string): never {
    throw new ContractError(this.name, message)
  }

  /** Runs `read`; if it fails, records the error and gives undefined, so that the rest of the file is still read. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof ContractError)) throw error
      this.problems.push(error.problem)
      return undefined
    }
  }
}
