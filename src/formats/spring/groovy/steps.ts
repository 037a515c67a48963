// Reads the calls of a block, and goes on past those that fail, so that as much as possible is understood.
import { ContractError, type Place } from '../../place.ts'
import type { Files } from '../../stubs/origin.ts'
import type { Context } from './sides.ts'
import { isKind, NotUnderstood, refuse, type Step, type Value } from './values.ts'

export type Handler = (step: Step, context: Context) => void

export type Handlers = Readonly<Record<string, Handler>>

export class StepReader {
  /** The first thing that went wrong. */
  fault: NotUnderstood | ContractError | undefined
  /** The statements that went wrong. */
  readonly failed: Step[] = []
  private inReach: Handlers = {}
  private readonly files: Files
  private readonly place: Place

  constructor(files: Files, place: Place) {
    this.files = files
    this.place = place
  }

  /** As in Groovy, the calls of the blocks around this one work within it too, and go first. */
  read(steps: readonly Step[], handlers: Handlers, isSent = false): void {
    const outer = this.inReach
    this.inReach = { ...handlers, ...outer }
    for (const step of steps) {
      const handler = Object.hasOwn(this.inReach, step.name) ? this.inReach[step.name] : undefined
      this.attempt(step, isSent, handler ?? refuseStep)
    }
    this.inReach = outer
  }

  attempt(step: Step, isSent: boolean, handler: Handler): void {
    try {
      handler(step, { at: step, isSent, files: this.files, place: this.place })
    } catch (error) {
      if (!(error instanceof NotUnderstood || error instanceof ContractError)) throw error
      this.fault ??= error
      this.failed.push(step)
    }
  }
}

function refuseStep(step: Step): never {
  const [first] = step.values
  if (!step.name && isKind(first, 'unknown')) throw first.fault
  return refuse(step, "is no call that Spring's DSL has in this place")
}

export function onlyValue(step: Step): Value {
  const [value, ...others] = step.values
  if (isKind(value, 'unknown')) throw value.fault
  return value === undefined || others.length ? refuse(step, 'needs exactly one value') : value
}

export function stepsIn(step: Step): readonly Step[] {
  const block = onlyValue(step)
  return isKind(block, 'block') ? block.steps : refuse(step, 'needs a block')
}
