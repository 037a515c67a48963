import { spend } from '../../base/budget.ts'
import { consumeCaptured } from './backreference.ts'
import { type CharSet, has } from './char-set.ts'
import { type Instruction, OP, type Program } from './instruction.ts'
import { FAILS, Memo, SUCCEEDS, UNKNOWN } from './memo.ts'
import { codeAfter, codeBefore } from './positions.ts'
import { FRAME, LAST_TRY, REPEAT, RETRY, Trail, UNDO } from './trail.ts'

const FAILED = -1
/** Work is tallied in quarters of a step, the price of passing over one character. */
const QUARTERS = 4
const INSTRUCTION = 8
/** Most matches end before remembering anything would pay. */
const MEMO_AFTER = 8_192

let sharedTrail: Trail | undefined

/** Runs a program from a position in a text. Gives the registers of a match. Throws `BudgetError`. */
export function runProgram(program: Program, text: string, from = 0): readonly number[] | undefined {
  sharedTrail ??= new Trail()
  try {
    return new Machine(program, text, sharedTrail).run(from)
  } finally {
    sharedTrail.clear()
  }
}

/** A backtracking matcher that never tries an instruction twice at one position, unless captures matter there. */
class Machine {
  private readonly program: Program
  private readonly text: string
  private readonly trail: Trail
  private readonly registers: number[] = []
  private memo: Memo | undefined = undefined
  private at = 0
  private work: number

  constructor(program: Program, text: string, trail: Trail) {
    this.program = program
    this.text = text
    this.trail = trail
    this.work = 10 * QUARTERS + 2 * program.registerCount
    for (let index = 0; index < program.registerCount; index++) this.registers.push(-1)
  }

  run(from: number): readonly number[] | undefined {
    this.at = from
    const { instructions } = this.program
    let index = 0
    while (index !== instructions.length && (index !== FAILED || this.trail.top > 0)) {
      index = index === FAILED ? this.backtrack() : this.execute(instructions[index] as Instruction, index)
      this.work += INSTRUCTION
      if (this.work > MEMO_AFTER) this.pay()
    }
    spend(this.work / QUARTERS)
    return index === FAILED ? undefined : this.registers
  }

  private pay(): void {
    spend(this.work / QUARTERS)
    this.work = 0
    this.memo ??= new Memo(this.program.rowCount, this.text.length, this.registers)
  }

  /** Gives the index of the instruction to execute next. */
  private execute(instruction: Instruction, index: number): number {
    const { at, registers } = this
    const { register } = instruction
    switch (instruction.op) {
      case OP.one:
        return this.moveTo(this.consume(instruction, at), index)
      case OP.run:
        return this.enterRun(instruction, index)
      case OP.star:
        return this.enterStar(instruction, index, at, at)
      case OP.split:
      case OP.checkpoint: {
        const known = this.known(instruction, at)
        if (known !== UNKNOWN) return known === FAILS ? FAILED : instruction.shortcut
        this.trail.push((index << 2) | (instruction.op === OP.split ? RETRY : LAST_TRY), at, at)
        return instruction.lazy ? instruction.target : index + 1
      }
      case OP.jump:
        return instruction.target
      case OP.save:
        this.write(register, at)
        return index + 1
      case OP.capture:
        this.write(register, Math.min(registers[register + 2] as number, at))
        this.write(register + 1, Math.max(registers[register + 2] as number, at))
        return index + 1
      case OP.progress:
        return registers[register] === at ? instruction.target : index + 1
      case OP.open:
        registers[register] = this.trail.top
        this.trail.push((index << 2) | RETRY, at, at)
        return index + 1
      case OP.close:
        return this.close(instruction, index)
      case OP.assert:
        if (instruction.set) this.work += QUARTERS * (2 + 2 * (instruction.set.cost ?? 0))
        return instruction.holds?.(this.text, at) ? index + 1 : FAILED
      case OP.backreference:
        return this.moveTo(consumeCaptured(instruction, registers, this.text, at), index)
      default:
        return index + 1
    }
  }

  /** Takes one frame off the trail, and gives the instruction to resume at if it offers another way. */
  private backtrack(): number {
    const { trail } = this
    trail.top -= FRAME
    const head = trail.frames[trail.top] as number
    const first = trail.frames[trail.top + 1] as number
    const second = trail.frames[trail.top + 2] as number
    if (head === UNDO) {
      this.registers[first] = second
      return FAILED
    }
    const index = head >> 2
    const instruction = this.program.instructions[index] as Instruction
    if ((head & 3) === REPEAT && instruction.lazy) return this.extendLazy(instruction, index, first, second)
    if ((head & 3) === REPEAT) return this.shortenGreedy(instruction, index, first, second)
    if ((head & 3) === LAST_TRY) {
      this.memo?.set(instruction, first, FAILS)
      return FAILED
    }
    this.at = first
    if (instruction.op === OP.open) return instruction.scope === 'negatedLook' ? instruction.target + 1 : FAILED
    trail.push((index << 2) | LAST_TRY, first, first)
    return instruction.lazy ? index + 1 : instruction.target
  }

  private enterRun(instruction: Instruction, index: number): number {
    const { min, max, lazy } = instruction
    let least = this.at
    for (let count = 0; count < min && least !== FAILED; count++) least = this.consume(instruction, least)
    if (least === FAILED || min === max) return this.moveTo(least, index)
    if (lazy) return this.offer(index, max - min, least)
    let end = least
    for (let count = min; count < max; count++) {
      const next = this.consume(instruction, end)
      if (next === FAILED) break
      end = next
    }
    return this.offer(index, least, end)
  }

  /** Goes on from `end`, having consumed from `start`: at once if lazy, else after consuming all it can. */
  private enterStar(instruction: Instruction, index: number, start: number, from: number): number {
    let end = from
    let known = this.known(instruction, end)
    if (known === FAILS) return this.settle(instruction, start, end, FAILS)
    while (known === UNKNOWN && !instruction.lazy) {
      const next = this.consume(instruction, end)
      known = next === FAILED ? FAILS : this.known(instruction, next)
      if (known !== FAILS) end = next
    }
    const next = this.offer(index, start, end)
    return known === SUCCEEDS ? instruction.shortcut : next
  }

  /** Consumes one more, or as many as it takes for the next instruction to have a chance. */
  private extendLazy(instruction: Instruction, index: number, first: number, last: number): number {
    if (instruction.op === OP.run) {
      const next = first > 0 ? this.consume(instruction, last) : FAILED
      return next === FAILED ? FAILED : this.offer(index, first - 1, next)
    }
    const following = this.program.instructions[index + 1] as Instruction
    for (let end = last; ; ) {
      const next = this.consume(instruction, end)
      if (next === FAILED) return this.settle(instruction, first, end, FAILS)
      end = next
      const hopeless = following.op === OP.one && this.consume(following, end) === FAILED
      if (!hopeless || this.known(instruction, end) !== UNKNOWN) return this.enterStar(instruction, index, first, end)
    }
  }

  /** Gives one back, or as many as it takes for the next instruction to have a chance. */
  private shortenGreedy(instruction: Instruction, index: number, first: number, last: number): number {
    const isStar = instruction.op === OP.star
    const following = this.program.instructions[index + 1] as Instruction
    for (let end = last; ; ) {
      if (isStar) this.memo?.set(instruction, end, FAILS)
      if (end === first) return FAILED
      if (instruction.backward) end += codeAfter(this.text, end) > 0xffff ? 2 : 1
      else end -= codeBefore(this.text, end) > 0xffff ? 2 : 1
      this.work += 3
      if (following.op !== OP.one || this.consume(following, end) !== FAILED) return this.offer(index, first, end)
    }
  }

  private offer(index: number, first: number, end: number): number {
    this.trail.push((index << 2) | REPEAT, first, end)
    this.at = end
    return index + 1
  }

  /** Remembers one outcome for each position that a `star` passed. */
  private settle(instruction: Instruction, from: number, to: number, outcome: number): number {
    const { memo } = this
    if (!memo) return FAILED
    for (let at = Math.min(from, to); at <= Math.max(from, to); at++) memo.set(instruction, at, outcome)
    this.work += 2 * Math.abs(to - from)
    return FAILED
  }

  /** Drops the ways not tried since `open`, and keeps what undoes the group's captures. */
  private close(instruction: Instruction, index: number): number {
    const { trail, registers } = this
    const { frames, top } = trail
    const opened = registers[instruction.register] as number
    if (instruction.scope !== 'atomic') this.at = frames[opened + 1] as number
    this.work += 2 * (top - opened)
    trail.top = opened
    for (let frame = opened + FRAME; frame < top; frame += FRAME) {
      const head = frames[frame] as number
      const first = frames[frame + 1] as number
      const second = frames[frame + 2] as number
      const passed = this.program.instructions[head >> 2] as Instruction
      if (head === UNDO) trail.push(UNDO, first, second)
      // Inside a loop that can turn empty, the row depends on registers that have moved on since.
      else if (passed.shortcut === index && passed.loops?.length === 0) this.settle(passed, first, second, SUCCEEDS)
    }
    return instruction.scope === 'negatedLook' ? FAILED : index + 1
  }

  private known(instruction: Instruction, at: number): number {
    if (this.memo === undefined) return UNKNOWN
    this.work += 1 + (instruction.loops as readonly number[]).length
    return this.memo.get(instruction, at)
  }

  private write(register: number, value: number): void {
    this.trail.push(UNDO, register, this.registers[register] as number)
    this.registers[register] = value
  }

  private moveTo(at: number, index: number): number {
    this.at = at
    return at === FAILED ? FAILED : index + 1
  }

  /** The position after one member of the instruction's set. */
  private consume(instruction: Instruction, at: number): number {
    const { backward } = instruction
    const code = backward ? codeBefore(this.text, at) : codeAfter(this.text, at)
    this.work += 2
    if (code < 0 || !(code < 128 ? (instruction.ascii as Uint8Array)[code] : this.hasWide(instruction, code)))
      return FAILED
    const width = code > 0xffff ? 2 : 1
    return backward ? at - width : at + width
  }

  private hasWide(instruction: Instruction, code: number): boolean {
    const set = instruction.set as CharSet
    this.work += set.ranges.length > 4 ? 8 : 2
    if (set.cost) spend(set.cost)
    return has(set, code)
  }
}
