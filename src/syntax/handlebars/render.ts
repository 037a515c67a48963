// Interprets a template's tree. Nothing is compiled or evaluated, and nothing is escaped for HTML.
import { spend } from '../../base/budget.ts'
import { TemplateError } from '../../base/template-error.ts'
import { cut } from '../../base/words.ts'
import { sectionFor } from './built-in.ts'
import type { Frame, Helper, Helpers, Invocation } from './helper.ts'
import { type Block, type Call, type Expression, hasArguments, type Path, type Program } from './tree.ts'
import { checkLength, joined, memberOf, printed, type Value } from './value.ts'

const STEPS_PER_CALL = 30

interface Scope {
  readonly context: Value
  /** Block parameters, and `@index` and the like. */
  readonly names: ReadonlyMap<string, Value>
  readonly outer: Scope | undefined
}

/** Says which helper failed, so the helpers around it need not. */
class HelperError extends TemplateError {}

/**
 * The template's text, or the value itself if it is one expression and nothing else.
 * Throws `TemplateError`, `LimitError` or `BudgetError`.
 */
export function render<Host>(program: Program, context: Value, helpers: Helpers<Host>, host: Host): Value {
  const scope = { context, names: new Map(), outer: undefined }
  const renderer = new Renderer(helpers, host)
  const [only] = program
  const isOneValue = program.length === 1 && typeof only === 'object' && only.kind === 'call'
  return isOneValue ? renderer.evaluate(only, scope) : renderer.text(program, scope)
}

class Renderer<Host> {
  private readonly helpers: Helpers<Host>
  private readonly host: Host
  private readonly variables = new Map<string, Value>()

  constructor(helpers: Helpers<Host>, host: Host) {
    this.helpers = helpers
    this.host = host
  }

  text(program: Program, scope: Scope): string {
    return joined(program, (node) => {
      if (typeof node === 'string') return node
      return printed(node.kind === 'block' ? this.block(node, scope) : this.evaluate(node, scope))
    })
  }

  evaluate(expression: Expression, scope: Scope): Value {
    spend(4)
    if (expression.kind === 'literal') return expression.value
    if (expression.kind === 'path') return this.resolve(expression, scope)
    const helper = this.helperFor(expression, scope)
    return helper ? this.invoke(helper, expression, scope, undefined) : this.resolve(expression.name, scope)
  }

  private block({ call, blockParams, body, inverse }: Block, scope: Scope): Value {
    const block = {
      body: (frame?: Frame): string => this.text(body, frame ? scopeOf(frame, blockParams, scope) : scope),
      inverse: (): string => this.text(inverse, scope),
    }
    const helper = this.helperFor(call, scope)
    if (helper) return this.invoke(helper, call, scope, block)
    return this.invoke(sectionFor(this.resolve(call.name, scope)), { ...call, params: [call.name] }, scope, block)
  }

  private helperFor(call: Call, scope: Scope): Helper<Host> | undefined {
    const { source } = call.name
    if (!hasArguments(call) && scope.names.has(source)) return undefined
    if (Object.hasOwn(this.helpers, source)) return this.helpers[source]
    if (hasArguments(call)) throw new HelperError(`there is no helper ${cut(source)}`)
    return undefined
  }

  private invoke(helper: Helper<Host>, call: Call, scope: Scope, block: Invocation<Host>['block']): Value {
    const params = call.params.map((param) => this.evaluate(param, scope))
    const hash = new Map([...call.hash].map(([key, value]) => [key, this.evaluate(value, scope)]))
    for (const param of params) spend(lengthOf(param) >> 6)
    try {
      const result = helper({ params, hash, block, variables: this.variables, host: this.host })
      checkLength(lengthOf(result))
      spend(STEPS_PER_CALL + (block ? 0 : lengthOf(result) >> 1))
      return result
    } catch (error) {
      if (!(error instanceof TemplateError) || error instanceof HelperError) throw error
      throw new HelperError(`in the helper ${cut(call.name.source)}, ${error.message}`)
    }
  }

  /** A path that leads nowhere in one context is tried in those around it. */
  private resolve({ up, isLocal, steps }: Path, from: Scope): Value {
    let scope: Scope | undefined = from
    for (let left = up; left > 0; left--) scope = scope?.outer
    const [first, ...rest] = steps
    if (isLocal || first === undefined) return steps.reduce<Value>(memberOf, scope?.context)
    for (; scope; scope = scope.outer) {
      spend(4 * steps.length)
      if (scope.names.has(first)) return rest.reduce<Value>(memberOf, scope.names.get(first))
      const root = first === '@root' && !scope.outer ? scope.context : undefined
      const value = rest.reduce<Value>(memberOf, root ?? memberOf(scope.context, first) ?? this.variables.get(first))
      if (value != null) return value
    }
    return undefined
  }
}

const lengthOf = (value: Value): number => (typeof value === 'string' ? value.length : 0)

function scopeOf({ context, blockParams = [], data = {} }: Frame, declared: readonly string[], outer: Scope): Scope {
  spend(STEPS_PER_CALL + 4 * declared.length)
  const names = new Map(Object.entries(data).map(([name, value]) => [`@${name}`, value]))
  for (const [at, name] of declared.entries()) names.set(name, blockParams[at])
  return { context, names, outer }
}
