// The helpers that belong to the language.
import { TemplateError } from '../../base/template-error.ts'
import type { Helper, Invocation } from './helper.ts'
import { isTruthy, itemsOf, joined, memberOf, namesOf, printed, type Value } from './value.ts'

function blockOf({ block }: Invocation<unknown>): NonNullable<Invocation<unknown>['block']> {
  if (!block) throw new TemplateError('it must open a block, with a "#" before its name')
  return block
}

const conditional =
  (wanted: boolean): Helper<unknown> =>
  (call): Value =>
    isTruthy(call.params[0]) === wanted ? blockOf(call).body() : blockOf(call).inverse()

function withContext(call: Invocation<unknown>): Value {
  const [context] = call.params
  return isTruthy(context) ? blockOf(call).body({ context, blockParams: [context] }) : blockOf(call).inverse()
}

function each(call: Invocation<unknown>): Value {
  const [collection] = call.params
  const names = itemsOf(collection) ? undefined : namesOf(collection)
  const items = names?.map((name) => memberOf(collection, name)) ?? itemsOf(collection) ?? []
  if (!items.length) return blockOf(call).inverse()
  const base = Number(printed(call.hash.get('base')))
  return joined(items, (context, at) => {
    const index = base + at
    const key = names?.[at] ?? index
    // Handlebars.java gives these as their own names, or else as empty texts.
    const data = {
      key,
      index,
      index_1: index + 1,
      first: at === 0 ? 'first' : '',
      last: at === items.length - 1 ? 'last' : '',
      odd: index % 2 ? 'odd' : '',
      even: index % 2 ? '' : 'even',
    }
    return blockOf(call).body({ context, blockParams: [context, key], data })
  })
}

/** As in Handlebars.java, a name that is not there gives the whole. */
function lookup({ params: [within, name] }: Invocation<unknown>): Value {
  const path = printed(name)
  const steps = path.split('.').map((step) => step.replace(/^\[(.*)\]$/s, '$1'))
  return steps.reduce<Value>(memberOf, within) ?? memberOf(within, path) ?? within
}

export const BUILT_IN = { if: conditional(true), unless: conditional(false), with: withContext, each, lookup }

/** What `{{#name}}` does when no helper has that name. */
export function sectionFor(value: Value): Helper<unknown> {
  return itemsOf(value) ? each : typeof value === 'boolean' ? BUILT_IN.if : withContext
}
