import { spend } from '../../base/budget.ts'
import { type CharSet, LAST_CODE, setsOfText, span } from './char-set.ts'
import { groupRegister, Instruction, OP, type Program } from './instruction.ts'
import { ANCHOR_TESTS, isBoundary } from './positions.ts'
import { simplify } from './simplify.ts'
import { canBeEmpty, isAnchored, type Node, type Pattern, type Repeat } from './syntax.ts'

const STEPS_PER_NODE = 50

interface Builder {
  readonly instructions: Instruction[]
  readonly referenced: ReadonlySet<number>
  readonly tables: Map<string | CharSet, Uint8Array>
  /** The instructions that write or read a referenced group, with the loops around them. */
  readonly dependent: { from: number; to: number }
  registerCount: number
  rowCount: number
  backward: boolean
  loops: readonly number[]
}

/** Compiles a pattern to match a whole text or to `search` it, with all `captures` or only those it needs itself. */
export function compileProgram(pattern: Pattern, search: boolean, captures: boolean): Program {
  const builder: Builder = {
    instructions: [],
    referenced: new Set(pattern.referenced),
    tables: new Map(),
    dependent: { from: Infinity, to: -1 },
    registerCount: groupRegister(pattern.groupCount + 1),
    rowCount: 0,
    backward: false,
    loops: [],
  }
  if (search && !isAnchored(pattern.root)) addSet(builder, OP.star, span(0, LAST_CODE)).lazy = true
  const root = simplify(pattern.root, (group) => captures || builder.referenced.has(group))
  emit(builder, root)
  if (!search) add(builder, OP.assert).holds = ANCHOR_TESTS.end
  add(builder, OP.accept)
  const { instructions, dependent, registerCount, rowCount } = builder
  for (const instruction of instructions.slice(dependent.from, dependent.to + 1)) instruction.row = -1
  return { instructions, registerCount, rowCount }
}

function add(builder: Builder, op: number): Instruction {
  const instruction = new Instruction(op)
  instruction.backward = builder.backward
  if (op === OP.split || op === OP.star || op === OP.checkpoint) {
    instruction.row = builder.rowCount
    instruction.loops = builder.loops
    builder.rowCount += builder.loops.length + 1
  }
  builder.instructions.push(instruction)
  return instruction
}

function addSet(builder: Builder, op: number, set: CharSet): Instruction {
  const instruction = add(builder, op)
  const ascii = set.ranges.slice(0, 64).filter(([first]) => first < 128)
  const key = builder.tables.has(set) ? set : ascii.join()
  instruction.set = set
  instruction.ascii = builder.tables.get(key) ?? new Uint8Array(128)
  if (!builder.tables.has(key)) for (const [first, last] of ascii) instruction.ascii.fill(1, first, last + 1)
  builder.tables.set(key, instruction.ascii).set(set, instruction.ascii)
  return instruction
}

function addCaptureUse(builder: Builder, op: number, group: number, offset = 0): Instruction {
  const { dependent, instructions } = builder
  if (builder.referenced.has(group)) {
    dependent.from = Math.min(dependent.from, instructions.length)
    dependent.to = instructions.length
  }
  const instruction = add(builder, op)
  instruction.register = groupRegister(group) + offset
  return instruction
}

function emit(builder: Builder, node: Node): void {
  spend(node.kind === 'text' ? 2 * STEPS_PER_NODE * node.text.length : STEPS_PER_NODE)
  const inOrder = <T>(items: readonly T[]): readonly T[] => (builder.backward ? items.toReversed() : items)
  if (node.kind === 'text') {
    for (const set of inOrder(setsOfText(node.text, node.ignoreCase))) addSet(builder, OP.one, set)
  } else if (node.kind === 'set') addSet(builder, OP.one, node.set)
  else if (node.kind === 'sequence') for (const item of inOrder(node.items)) emit(builder, item)
  else if (node.kind === 'choice') emitChoice(builder, node.items)
  else if (node.kind === 'repeat') emitRepeat(builder, node)
  else if (node.kind === 'atomic') emitAtomic(builder, node.body)
  else if (node.kind === 'look') emitScope(builder, node.negated ? 'negatedLook' : 'look', node.body, node.behind)
  else if (node.kind === 'anchor') add(builder, OP.assert).holds = ANCHOR_TESTS[node.anchor]
  else if (node.kind === 'boundary') {
    const assertion = add(builder, OP.assert)
    assertion.set = node.word
    assertion.holds = (text, at): boolean => isBoundary(node.word, text, at) !== node.negated
  } else if (node.kind === 'backreference') {
    addCaptureUse(builder, OP.backreference, node.index).ignoreCase = node.ignoreCase
  } else if (node.kind === 'group') {
    addCaptureUse(builder, OP.save, node.index, 2)
    emit(builder, node.body)
    addCaptureUse(builder, OP.capture, node.index)
  }
}

function emitChoice(builder: Builder, items: readonly Node[]): void {
  const exits = items.slice(0, -1).map((item) => {
    const split = add(builder, OP.split)
    emit(builder, item)
    const exit = add(builder, OP.jump)
    split.target = builder.instructions.length
    return exit
  })
  emit(builder, items.at(-1) as Node)
  for (const exit of exits) exit.target = builder.instructions.length
}

function emitRepeat(builder: Builder, repeat: Repeat): void {
  const { body, min, max, lazy } = repeat
  if (body.kind === 'set') {
    emitRun(builder, body.set, repeat)
    return
  }
  const { instructions, dependent } = builder
  for (let turn = 0; turn < min; turn++) emit(builder, body)
  const start = instructions.length
  const register = min < max && canBeEmpty(body) ? builder.registerCount++ : -1
  const exits: Instruction[] = []
  for (let turn = min; turn < (max === Infinity ? min + 1 : max); turn++) {
    exits.push(Object.assign(add(builder, OP.split), { lazy }))
    if (register < 0) emit(builder, body)
    else exits.push(emitEmptiableTurn(builder, body, register))
  }
  if (max === Infinity) {
    add(builder, OP.jump).target = start
    if (dependent.to >= start)
      Object.assign(dependent, { from: Math.min(dependent.from, start), to: instructions.length - 1 })
  }
  for (const exit of exits) exit.target = instructions.length
}

function emitEmptiableTurn(builder: Builder, body: Node, register: number): Instruction {
  const { loops } = builder
  add(builder, OP.save).register = register
  builder.loops = [register, ...loops]
  emit(builder, body)
  builder.loops = loops
  return Object.assign(add(builder, OP.progress), { register })
}

function emitRun(builder: Builder, set: CharSet, { min, max, lazy }: Repeat): void {
  const bounded = max !== Infinity
  if (min === 1 && (!bounded || max === 1)) addSet(builder, OP.one, set)
  else if (bounded || min > 0) Object.assign(addSet(builder, OP.run, set), { min, max: bounded ? max : min, lazy })
  if (!bounded) addSet(builder, OP.star, set).lazy = lazy
  else if (min < max) add(builder, OP.checkpoint)
}

function emitAtomic(builder: Builder, body: Node): void {
  if (body.kind === 'repeat' && body.body.kind === 'set' && body.max === Infinity && !body.lazy) {
    // `a*+` is `a*(?!a)`, whose failures can be remembered from one start to the next.
    emit(builder, body)
    emitScope(builder, 'negatedLook', body.body, builder.backward)
  } else emitScope(builder, 'atomic', body, builder.backward)
}

function emitScope(builder: Builder, scope: Instruction['scope'], body: Node, backward: boolean): void {
  const outside = { backward: builder.backward, loops: builder.loops }
  const { instructions } = builder
  const open = add(builder, OP.open)
  const start = instructions.length
  Object.assign(builder, { backward, loops: [] })
  emit(builder, body)
  Object.assign(builder, outside)
  open.target = instructions.length
  const close = add(builder, OP.close)
  open.scope = close.scope = scope
  open.register = close.register = builder.registerCount++
  const inside = instructions.slice(start, open.target)
  spend(inside.length)
  if (scope === 'atomic' || inside.some(({ op }) => op === OP.capture)) return
  for (let at = start; at < open.target; at++) {
    const instruction = instructions[at] as Instruction
    if (instruction.op === OP.open) at = instruction.target
    else instruction.shortcut = open.target
  }
}
