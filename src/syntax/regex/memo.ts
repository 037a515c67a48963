import { spend } from '../../base/budget.ts'
import type { Instruction } from './instruction.ts'

/** Nothing is known of an instruction at a position. */
export const UNKNOWN = 0
/** No way leads from here to the end of the enclosing lookaround, atomic group or pattern. */
export const FAILS = 1
/** A way leads from here to the end of the enclosing lookaround. */
export const SUCCEEDS = 2

/** What is known of each instruction at each position of one text, at two bits a position. */
export class Memo {
  private readonly rows: (Uint8Array | undefined)[]
  private readonly bytes: number
  private readonly registers: readonly number[]

  constructor(rowCount: number, textLength: number, registers: readonly number[]) {
    spend(rowCount)
    this.rows = new Array(rowCount)
    this.bytes = (textLength >> 2) + 1
    this.registers = registers
  }

  get(instruction: Instruction, at: number): number {
    if (instruction.row < 0) return UNKNOWN
    const row = this.rows[this.indexOf(instruction, at)]
    return row === undefined ? UNKNOWN : ((row[at >> 2] as number) >> ((at & 3) << 1)) & 3
  }

  set(instruction: Instruction, at: number, outcome: number): void {
    if (instruction.row < 0) return
    const index = this.indexOf(instruction, at)
    const row = this.rows[index] ?? this.addRow(index)
    row[at >> 2] = (row[at >> 2] as number) | (outcome << ((at & 3) << 1))
  }

  /** A loop whose turn is still empty may not turn again, so each count of such loops has a row of its own. */
  private indexOf(instruction: Instruction, at: number): number {
    const loops = instruction.loops as readonly number[]
    let empty = 0
    while (empty < loops.length && this.registers[loops[empty] as number] === at) empty++
    return instruction.row + empty
  }

  private addRow(index: number): Uint8Array {
    // A step for each byte makes the allowance of steps a bound on memory too.
    spend(100 + this.bytes)
    const row = new Uint8Array(this.bytes)
    this.rows[index] = row
    return row
  }
}
