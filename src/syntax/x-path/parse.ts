import { Scanner } from '../scanner.ts'
import { FUNCTIONS } from './functions.ts'
import { xPathOf } from './needs.ts'
import {
  AXES,
  type Expression,
  type LocationStep,
  type Operator,
  type XName,
  type XPath,
  XPathSyntaxError,
} from './syntax.ts'

const NAME = /\s*(?:([\p{L}_][\p{L}\d_.-]*):)?(?:\*|([\p{L}_][\p{L}\d_.-]*))/uy
const SLASHES = /\s*(\/\/?)/y
const ANY_DEPTH: LocationStep = { axis: 'descendant-or-self', test: 'node', predicates: [] }
/** From the loosest to the tightest. */
const OPERATORS = [/\s*(or)\b/y, /\s*(and)\b/y, /\s*(!?=)/y, /\s*([<>]=?)/y, /\s*([+-])/y, /\s*(\*|div\b|mod\b)/y]
/** Evaluation descends once for each operator of a chain. */
const MOST_OPERATORS = 500

/** The name that a prefix and a local name stand for. The local name of `prefix:*` is undefined. */
export type NameResolver = (prefix: string | undefined, local: string | undefined) => XName

/** Without declared namespaces WireMock compares local names, and whole names in a path of the form `//name`. */
const byPrefix =
  (source: string): NameResolver =>
  (prefix, local): XName => ({ prefix: prefix ?? (/^\/\/[^/]*$/.test(source) ? '' : undefined), local })

/** Reads XPath 1.0, without variables, namespace nodes, comments and processing instructions. Throws `XPathSyntaxError`. */
export function parseXPath(source: string, resolve: NameResolver = byPrefix(source)): XPath {
  const parser = new Parser(source.trim(), resolve)
  const expression = parser.expression()
  parser.expect(/$/y)
  return xPathOf(source, expression)
}

class Parser extends Scanner {
  private readonly resolve: NameResolver
  private operators = 0

  constructor(source: string, resolve: NameResolver) {
    super(source, 'XPath', XPathSyntaxError)
    this.resolve = resolve
  }

  expression(): Expression {
    return this.nested(() => this.operation(0))
  }

  private operation(level: number): Expression {
    const operator = OPERATORS[level]
    return operator ? this.chain(operator, () => this.operation(level + 1)) : this.unary()
  }

  private chain(pattern: RegExp, operand: () => Expression): Expression {
    let left = operand()
    for (let sign = this.take(pattern); sign; sign = this.take(pattern)) {
      if (++this.operators > MOST_OPERATORS) this.refuse()
      left = { is: 'operation', operator: sign[1] as Operator, left, right: operand() }
    }
    return left
  }

  private unary(): Expression {
    if (!this.take(/\s*-/y)) return this.chain(/\s*(\|)/y, () => this.path())
    return { is: 'operation', operator: '-', left: { is: 'literal', value: 0 }, right: this.nested(() => this.unary()) }
  }

  private path(): Expression {
    const primary = this.primary()
    if (primary) {
      const predicates = this.predicates()
      const from: Expression = predicates.length ? { is: 'filter', of: primary, predicates } : primary
      const slashes = this.take(SLASHES)?.[1]
      return slashes ? { is: 'path', from, steps: this.steps(slashes) } : from
    }
    if (this.take(/\s*\/(?!\s*[\p{L}_*@./])/uy)) return { is: 'path', from: 'root', steps: [] }
    const slashes = this.take(SLASHES)?.[1]
    return { is: 'path', from: slashes ? 'root' : 'context', steps: this.steps(slashes ?? '/') }
  }

  private primary(): Expression | undefined {
    const [literal, single, double, number] = this.take(/\s*(?:'([^']*)'|"([^"]*)"|(\d+\.?\d*|\.\d+))/y) ?? []
    if (literal) return { is: 'literal', value: single ?? double ?? Number(number) }
    const call = this.take(/\s*(?!(?:text|node)\s*\()([a-z-]*)\s*\(/y)
    if (!call) return undefined
    const args: Expression[] = []
    while (!this.take(/\s*\)/y)) {
      if (args.length) this.expect(/\s*,/y)
      args.push(this.expression())
    }
    const name = call[1] as string
    const [least, most] = name ? (FUNCTIONS.get(name)?.arity ?? this.refuse()) : [1, 1]
    if (args.length < least || args.length > most) this.refuse()
    return name ? { is: 'call', name, args } : args[0]
  }

  private steps(first: string): LocationStep[] {
    const steps: LocationStep[] = []
    for (let slashes: string | undefined = first; slashes; slashes = this.take(SLASHES)?.[1]) {
      if (slashes === '//') steps.push(ANY_DEPTH)
      steps.push({ ...this.nodeTest(), predicates: this.predicates() })
    }
    return steps
  }

  private nodeTest(): Pick<LocationStep, 'axis' | 'test'> {
    const dots = this.take(/\s*(\.\.?)/y)?.[1]
    if (dots) return { axis: dots === '.' ? 'self' : 'parent', test: 'node' }
    const written = this.take(/\s*@/y) ? 'attribute' : (this.take(/\s*([a-z-]+)\s*::/y)?.[1] ?? 'child')
    const axis = AXES.find((one) => one === written) ?? this.refuse()
    const kind = this.take(/\s*(text|node)\s*\(\s*\)/y)?.[1]
    if (kind) return { axis, test: kind as 'text' | 'node' }
    const [, prefix, local] = this.expect(NAME)
    return { axis, test: prefix || local ? this.resolve(prefix, local) : {} }
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = []
    while (this.take(/\s*\[/y)) {
      predicates.push(this.expression())
      this.expect(/\s*\]/y)
    }
    return predicates
  }
}
