// Gives the declarative expressions of a file their values. Nothing is run: each call is looked up in a table.
import type { Expression, Located, Statement } from '../../../syntax/groovy/syntax.ts'
import { textOf } from '../../../syntax/json/value.ts'
import { callFunction, patternOf } from './functions.ts'
import { callMethod } from './methods.ts'
import { castOf, convertedTo, sumOf } from './operators.ts'
import { Scope } from './scope.ts'
import {
  holdsClosure,
  isKind,
  isScalar,
  joined,
  NEEDS_RUNNING,
  NotUnderstood,
  refuse,
  type Step,
  type Value,
} from './values.ts'
import { escapedForXml, startsAsXml } from './xml-text.ts'

type Call = Extract<Expression, { is: 'call' }>

/** `a.b.c`, when an expression is no more than that. */
function dottedName(expression: Expression | undefined): string | undefined {
  if (expression?.is !== 'property') return expression?.is === 'name' ? expression.name : undefined
  const owner = dottedName(expression.of)
  return owner && `${owner}.${expression.name}`
}

const unknownAt = (at: Located): Value => ({
  is: 'unknown',
  fault: new NotUnderstood(at, NEEDS_RUNNING),
  startsWith: '',
})

export class Evaluator {
  readonly scope = new Scope()
  /** The statements that Spring passes over, though their authors hardly meant that. */
  readonly idle: Located[] = []
  readonly fileNames = new Set<string>()
  /** The variables that were set anew, in order. */
  private readonly assigned: string[] = []

  /** What cannot be understood becomes an unknown value, so that what stands beside it is still read. */
  attempt(expression: Expression): Value {
    try {
      return this.value(expression)
    } catch (fault) {
      if (!(fault instanceof NotUnderstood)) throw fault
      return { is: 'unknown', fault, startsWith: plainStart(expression) }
    }
  }

  isContract(expression: Expression): boolean {
    if (expression.is !== 'call' || expression.name !== 'make') return false
    const dotted = expression.of ? `${dottedName(expression.of)}.make` : 'make'
    return this.scope.fullNames(dotted).some((name) => /(?:^|\.)(?:Contract|GroovyDsl)\.make$/.test(name))
  }

  /** Gives the value that a variable is set to. */
  define(statement: Extract<Statement, { is: 'declare' | 'assign' | 'label' }>): Value {
    const { is, name, value: expression } = statement
    const { scope } = this
    const unknown = unknownAt(statement)
    const earlier = this.assigned.length
    const given = this.attempt(expression)
    if (isKind(given, 'unknown')) scope.distrust(expression.source, given)
    // A closure was read just now, but would run only where it is used, with the variables as they are then.
    if (holdsClosure(given)) for (const other of this.assigned.splice(earlier)) scope.assign(other, unknown)
    if (is === 'assign' && scope.has(name)) {
      scope.distrustClosures(unknown)
      this.assigned.push(name)
    }
    const type = (is === 'declare' ? statement.type : scope.typeOf(name)) ?? ''
    const converted = isKind(given, 'unknown') ? given : convertedTo(type, given)
    const value = converted === undefined ? unknown : converted
    if (is === 'declare') scope.declare(name, value, type)
    else scope.assign(name, value)
    return value
  }

  private value(expression: Expression): Value {
    switch (expression.is) {
      case 'literal':
        return expression.value
      case 'template':
        return joined(expression.parts.map((part) => this.interpolated(part, startsAsXml(expression.parts[0]))))
      case 'list':
        return { is: 'list', items: expression.items.map((item) => this.value(item)) }
      case 'map':
        return { is: 'map', entries: new Map(expression.entries.map(([key, one]) => [this.key(key), this.value(one)])) }
      case 'name':
      case 'property':
        return this.lookUp(expression)
      case 'call':
        return this.call(expression)
      case 'closure': {
        const steps = this.scope.inBlock(() => expression.body.flatMap((statement) => this.steps(statement)))
        return { is: 'block', line: expression.line, steps }
      }
      case 'sum':
        return sumOf(expression.terms.map((term) => this.value(term))) ?? refuse(expression)
      case 'pattern':
        return patternOf(this.value(expression.of)) ?? refuse(expression)
      case 'cast':
        return castOf(this.value(expression.of), expression.type) ?? refuse(expression)
      default:
        return refuse(expression)
    }
  }

  /** Within XML, a value that may need escaping is kept apart from the text around it. */
  private interpolated(part: string | Expression, isInXml: boolean): Value {
    if (typeof part === 'string') return part
    const value = this.value(part)
    return isInXml && typeof value === 'string' && escapedForXml(value) !== value ? { is: 'consumer', value } : value
  }

  private key(expression: Expression): string {
    const key = this.value(expression)
    return isScalar(key) ? textOf(key) : refuse(expression, 'is no plain key')
  }

  private lookUp(expression: Extract<Expression, { is: 'name' | 'property' }>): Value {
    const dotted = dottedName(expression)
    let value: Value | undefined
    if (dotted && !this.scope.has(dotted.replace(/\..*/, ''))) value = this.scope.constant(dotted)
    else if (expression.is === 'name') value = this.scope.use(expression.name)
    else {
      const owner = this.value(expression.of)
      value = isKind(owner, 'map') ? owner.entries.get(expression.name) : undefined
    }
    if (isKind(value, 'unknown')) throw value.fault
    return value === undefined ? refuse(expression, "is neither a plain variable nor one of Spring's constants") : value
  }

  private call(call: Call): Value {
    const args = call.args.map((arg) => this.value(arg))
    const [first = null] = args
    if (this.isContract(call)) return isKind(first, 'block') ? { ...first, is: 'contract' } : refuse(call)
    const value = call.of ? this.callOn(call.of, call, args) : callFunction(call.name, args)
    if (isKind(value, 'file')) this.fileNames.add(value.name)
    return value === undefined ? refuse(call, call.of ? NEEDS_RUNNING : "is no call that Spring's DSL has") : value
  }

  private callOn(owner: Expression, call: Call, args: readonly Value[]): Value | undefined {
    const dotted = dottedName(owner)
    if (!dotted || this.scope.has(dotted.replace(/\..*/, '')) || this.scope.constant(dotted) !== undefined) {
      return callMethod(this.value(owner), call.name, args)
    }
    const names = this.scope.fullNames(`${dotted}.${call.name}`)
    if (names.includes('java.util.regex.Pattern.compile')) return callFunction('regex', args)
    if (names.includes('java.nio.charset.Charset.forName')) return args[0]
    if (names.some((name) => /^org\.springframework\..*\.RegexPatterns\.\w+$/.test(name))) {
      return callFunction(call.name, args)
    }
    // As in `HttpStatus.OK()`.
    return args.length ? undefined : this.scope.constant(`${dotted}.${call.name}`)
  }

  private steps(statement: Statement): Step[] {
    const { line, source } = statement
    const unknown = (value: Value): Step[] => [{ line, source, name: '', values: [value] }]
    const code = (): Step[] => {
      const value = unknownAt(statement)
      this.scope.distrust(source, value)
      return unknown(value)
    }
    if (statement.is === 'import' || statement.is === 'return') return code()
    if (statement.is === 'declare' || statement.is === 'assign') {
      // `priority = 1` sets a variable of the script, and nothing in the contract.
      if (statement.is === 'assign' && SETTINGS.test(statement.name) && !this.scope.has(statement.name)) {
        this.idle.push(statement)
      }
      const value = this.define(statement)
      return isKind(value, 'unknown') ? unknown(value) : []
    }
    const { value } = statement
    if (statement.is === 'label' && (value.is === 'literal' || value.is === 'template')) {
      this.idle.push(statement)
      return []
    }
    if (value.is === 'list')
      return value.items.flatMap((item) => this.steps({ ...item, is: 'expression', value: item }))
    if (value.is !== 'call' || value.of) return code()
    return [{ line, source, name: value.name, values: value.args.map((arg) => this.attempt(arg)) }]
  }
}

const SETTINGS = /^(?:name|description|label|priority|ignored|inProgress|method|url|urlPath|status|body|headers)$/

/** The text that a string is sure to start with. */
function plainStart(expression: Expression | undefined): string {
  if (expression?.is === 'sum') return plainStart(expression.terms[0])
  const first = expression?.is === 'template' ? expression.parts[0] : expression?.is === 'literal' && expression.value
  return typeof first === 'string' ? first : ''
}
