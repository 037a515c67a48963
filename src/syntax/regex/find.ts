// Finds a pattern again and again, with the text of each match.
import { spend } from '../../base/budget.ts'
import { groupRegister } from './instruction.ts'
import { runProgram } from './machine.ts'
import { parsePattern, STEPS_PER_PARSED_CHARACTER } from './parse.ts'
import { compileProgram } from './program.ts'

export interface Match {
  readonly text: string
  readonly groups: readonly (string | undefined)[]
}

/** The matches that do not overlap, from the left. Throws `RegexSyntaxError` or `BudgetError`. */
export function* matchesIn(source: string, text: string): Generator<Match, undefined> {
  spend(STEPS_PER_PARSED_CHARACTER * source.length)
  const pattern = parsePattern(source)
  // One more group, around everything, tells where a match lies.
  const whole = pattern.groupCount + 1
  const root = { kind: 'group', index: whole, body: pattern.root } as const
  const program = compileProgram({ ...pattern, root, groupCount: whole }, true, true)
  spend(program.instructions.length)
  for (let from = 0; from <= text.length; ) {
    const registers = runProgram(program, text, from)
    if (!registers) return
    const captured = (group: number): string | undefined => {
      const [start, end] = registers.slice(groupRegister(group))
      return start === -1 ? undefined : text.slice(start, end)
    }
    const found = captured(whole) as string
    spend(20 * whole)
    yield { text: found, groups: Array.from({ length: pattern.groupCount }, (_, at) => captured(at + 1)) }
    from = (registers[groupRegister(whole) + 1] as number) + (found ? 0 : 1)
  }
}
