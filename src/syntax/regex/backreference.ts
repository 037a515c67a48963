import { spend } from '../../base/budget.ts'
import { otherCases } from './char-set.ts'
import type { Instruction } from './instruction.ts'
import { codeAfter } from './positions.ts'

const STEPS_PER_CASE_LOOKUP = 60

/** The position after a repetition of a group's text, or -1. A group that captured nothing never repeats. */
export function consumeCaptured(
  instruction: Instruction,
  registers: readonly number[],
  text: string,
  at: number,
): number {
  const { register, backward, ignoreCase } = instruction
  const start = registers[register] as number
  const length = (registers[register + 1] as number) - start
  const from = backward ? at - length : at
  if (start < 0 || from < 0 || from + length > text.length) return -1
  let offset = 0
  while (offset < length) {
    const captured = codeAfter(text, start + offset)
    const code = codeAfter(text, from + offset)
    if (code !== captured && !(ignoreCase && differsInCase(code, captured))) break
    offset += code > 0xffff ? 2 : 1
  }
  spend(offset)
  if (offset < length) return -1
  return backward ? from : from + length
}

function differsInCase(code: number, other: number): boolean {
  spend(STEPS_PER_CASE_LOOKUP)
  return otherCases(code).includes(other) || otherCases(other).includes(code)
}
