import { BudgetError } from '../../base/budget.ts'

/** Numbers in a frame: an instruction with the kind of frame, then two values. */
export const FRAME = 3

// The kinds of frame, kept in the low bits beside the instruction's index.
/** A register and its earlier value. */
export const UNDO = 0
/** The position at which an instruction has another way to try. */
export const RETRY = 1
/** The position at which an instruction is on its last way. */
export const LAST_TRY = 2
/** The positions from and to which a `run` or `star` has consumed; for a lazy `run`, the turns left and the end. */
export const REPEAT = 3

const MAX_FRAMES = 3_000_000
const KEPT_FRAMES = 4_096

/** The machine's stack of ways still to try and of writes to undo. It lives outside the call stack. */
export class Trail {
  frames = new Int32Array(KEPT_FRAMES * FRAME)
  top = 0

  push(head: number, first: number, second: number): void {
    if (this.top === this.frames.length) this.grow()
    const { frames, top } = this
    frames[top] = head
    frames[top + 1] = first
    frames[top + 2] = second
    this.top = top + FRAME
  }

  /** Empties the stack and gives back what a long text made it take. */
  clear(): void {
    this.top = 0
    if (this.frames.length > KEPT_FRAMES * FRAME) this.frames = new Int32Array(KEPT_FRAMES * FRAME)
  }

  private grow(): void {
    if (this.top >= MAX_FRAMES * FRAME) {
      throw new BudgetError(`A regular expression exceeds the limit of ${MAX_FRAMES} open choices (regexChoices)`)
    }
    const frames = new Int32Array(Math.min(this.top * 4, MAX_FRAMES * FRAME))
    frames.set(this.frames)
    this.frames = frames
  }
}
