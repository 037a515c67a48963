import type { CharSet } from './char-set.ts'

/** What an instruction does. Unless it says otherwise, the machine goes on to the next one. */
export const OP = {
  /** Consumes one member of `set`. */
  one: 0,
  /** Consumes between `min` and `max` members of `set`. */
  run: 1,
  /** Consumes any number of members of `set`. */
  star: 2,
  /** Goes on, and on failure to `target`; the other way round if `lazy`. */
  split: 3,
  /** Goes to `target`. */
  jump: 4,
  /** Lets a failure be remembered here. */
  checkpoint: 5,
  /** Stores the position in `register`. */
  save: 6,
  /** Ends a group: its bounds go to `register` and the next, from the start kept in the one after. */
  capture: 7,
  /** Leaves a loop for `target` if nothing was consumed since the position in `register`. */
  progress: 8,
  /** Opens an atomic group or a lookaround, whose `close` is at `target`. */
  open: 9,
  /** Commits to the way in which the group matched. */
  close: 10,
  /** Requires `holds` of the position. */
  assert: 11,
  /** Consumes the text captured at `register`. */
  backreference: 12,
  /** Ends with success. */
  accept: 13,
} as const

/** One step of a program. All have the same fields, which keeps the machine's loop fast. */
export class Instruction {
  op: number
  target = 0
  register = 0
  min = 0
  max = 0
  lazy = false
  backward = false
  ignoreCase = false
  /** For `open` and `close`. */
  scope: 'atomic' | 'look' | 'negatedLook' = 'atomic'
  set: CharSet | undefined = undefined
  /** The ASCII members of `set`, as a table. */
  ascii: Uint8Array | undefined = undefined
  holds: ((text: string, at: number) => boolean) | undefined = undefined
  /** The first memo row of this instruction, or -1 where the outcome depends on captures. */
  row = -1
  /** The `progress` registers of the loops around this instruction, innermost first. */
  loops: readonly number[] | undefined = undefined
  /** The `close` of the lookaround that a remembered success may skip to, or -1. */
  shortcut = -1

  constructor(op: number) {
    this.op = op
  }
}

/** A pattern compiled for the backtracking machine. */
export interface Program {
  readonly instructions: readonly Instruction[]
  readonly registerCount: number
  readonly rowCount: number
}

/** The first of a group's three registers: start, end, and the start of an attempt. */
export const groupRegister = (index: number): number => 3 * (index - 1)
