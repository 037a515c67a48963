// The variables and imports of a Groovy file.
import { LIMITS, LimitError } from '../../../base/limits.ts'
import { constantAt } from './constants.ts'
import { holdsClosure, isKind, isScalar, membersOf, type Value } from './values.ts'

/** What each value counts as, besides its text. */
const VALUE_SIZE = 20

const MAY_SET = /=|\+\+|--/

const isCollection = (value: Value | undefined): boolean => isKind(value, 'list') || isKind(value, 'map')

export class Scope {
  /** The innermost comes last. */
  private readonly blocks = [new Map<string, Value>()]
  private readonly imports = new Map<string, string>()
  private readonly importedWhole: string[] = []
  private readonly types = new WeakMap<object, Map<string, string>>()
  private copied = 0

  inBlock<Result>(read: () => Result): Result {
    this.blocks.push(new Map())
    try {
      return read()
    } finally {
      this.blocks.pop()
    }
  }

  addImport(path: string, name: string): void {
    if (name === '*') this.importedWhole.push(path.slice(0, -1))
    else this.imports.set(name, path)
  }

  declare(name: string, value: Value, type: string): void {
    const block = this.blocks.at(-1) as Map<string, Value>
    block.set(name, value)
    this.types.set(block, (this.types.get(block) ?? new Map()).set(name, type))
  }

  typeOf(name: string): string | undefined {
    const block = this.blockOf(name)
    return block && this.types.get(block)?.get(name)
  }

  /** A name that was never declared belongs to the whole script. */
  assign(name: string, value: Value): void {
    const block = this.blockOf(name) ?? this.blocks[0]
    block?.set(name, value)
  }

  has(name: string): boolean {
    return this.blockOf(name) !== undefined
  }

  /** Each use counts in full, since a few lines of variables that hold each other can stand for a huge value. */
  use(name: string): Value | undefined {
    const value = this.blockOf(name)?.get(name)
    if (value !== undefined) this.count(value, 0)
    return value
  }

  /** Code may set a variable that it names. Through a list or a map it may change any other, which may share it. */
  distrust(code: string, unknown: Value): void {
    const names = [...new Set(code.match(/[\p{L}_][\p{L}\d_]*/gu))].filter((name) => this.has(name))
    const namesCollection = names.some((name) => isCollection(this.blockOf(name)?.get(name)))
    for (const name of MAY_SET.test(code) ? names : []) this.assign(name, unknown)
    for (const block of namesCollection ? this.blocks : []) {
      this.charge(block.size)
      for (const [name, value] of block) if (isCollection(value)) block.set(name, unknown)
    }
  }

  distrustClosures(unknown: Value): void {
    for (const block of this.blocks) {
      for (const [name, value] of block) {
        this.charge(isCollection(value) && !isScalar(value) ? membersOf(value).length : 1)
        if (holdsClosure(value)) block.set(name, unknown)
      }
    }
  }

  /** The names that a dotted one may stand for, given the imports. */
  fullNames(dotted: string): string[] {
    const [first = ''] = dotted.split('.')
    const imported = this.imports.get(first)
    if (imported) return [imported + dotted.slice(first.length)]
    this.charge(VALUE_SIZE * this.importedWhole.length)
    return [dotted, ...this.importedWhole.map((prefix) => prefix + dotted)]
  }

  constant(dotted: string): Value | undefined {
    return this.fullNames(dotted)
      .map(constantAt)
      .find((value) => value !== undefined)
  }

  private blockOf(name: string): Map<string, Value> | undefined {
    return this.blocks.findLast((block) => block.has(name))
  }

  private count(value: Value, depth: number): void {
    if (depth > LIMITS.groovyDepth) throw new LimitError('groovyDepth', 'The nesting of its variables')
    this.charge(VALUE_SIZE + (typeof value === 'string' ? value.length : 0))
    if (!isScalar(value)) for (const member of membersOf(value)) this.count(member, depth + 1)
  }

  private charge(size: number): void {
    this.copied += size
    if (this.copied > LIMITS.groovyVariableBytes) {
      throw new LimitError('groovyVariableBytes', 'The size of its variables, counted at each use,')
    }
  }
}
