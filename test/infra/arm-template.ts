// Evaluates the ARM template as Resource Manager would, and throws where it would refuse.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { type Expression, isExpression, parseExpression } from './arm-expression.ts'

export type Json = ReturnType<typeof JSON.parse>

export const TEMPLATE = readFileSync('infra/azure/azuredeploy.json', 'utf8')

/** The template with the first `right` replaced by `wrong`. */
export function planted(right: string, wrong: string): string {
  if (!TEMPLATE.includes(right)) throw new Error(`The template has no ${right}`)
  return TEMPLATE.replace(right, wrong)
}

const GROUP = '/subscriptions/sub/resourceGroups/group'
const hash = (parts: string[]) => createHash('sha256').update(parts.join()).digest('hex')

/** What `reference` gives for each type, as far as the template reads it. */
const RUNTIME_STATE: Json = {
  'Microsoft.ManagedIdentity/userAssignedIdentities': () => ({ clientId: 'client-id', principalId: 'principal-id' }),
  'Microsoft.Storage/storageAccounts': (name: string) => ({ primaryEndpoints: { blob: `https://${name}.example/` } }),
  'Microsoft.Insights/components': () => ({ ConnectionString: 'InstrumentationKey=0' }),
  'Microsoft.Web/sites': (name: string) => ({ defaultHostName: `${name}.example` }),
}

function pathOf(type: string, names: string[]): string {
  const [provider, ...types] = type.split('/')
  if (types.length !== names.length) throw new Error(`${type} cannot be named ${names.join('/')}`)
  return `providers/${provider}/${types.map((part, index) => `${part}/${names[index]}`).join('/')}`
}

function member(object: Json, name: string, kind: string): Json {
  if (!Object.hasOwn(object, name)) throw new Error(`Unknown ${kind} ${name}`)
  return object[name]
}

function checkKeys(object: object, required: string[], optional: string[]) {
  const keys = Object.keys(object)
  const unknown = keys.find((key) => !required.includes(key) && !optional.includes(key))
  if (unknown) throw new Error(`Unknown property ${unknown}`)
  for (const key of required) if (!keys.includes(key)) throw new Error(`Missing property ${key}`)
}

const FUNCTIONS: Record<string, (...args: Json[]) => Json> = {
  add: (a, b) => a + b,
  and: (a, b) => a && b,
  contains: (list, item) => list.includes(item),
  createArray: (...items) => items,
  createObject: (...parts) => Object.fromEntries(parts.flatMap((key, at) => (at % 2 ? [] : [[key, parts[at + 1]]]))),
  div: (a, b) => Math.trunc(a / b),
  empty: (value) => value.length === 0,
  equals: (a, b) => a === b,
  extensionResourceId: (id, type, name) => `${id}/${pathOf(type, [name])}`,
  fail: (message) => {
    throw new Error(message)
  },
  format: (text, ...args) => text.replace(/\{(\d+)\}/g, (_: string, at: string) => member(args, at, 'format argument')),
  greaterOrEquals: (a, b) => a >= b,
  guid: (...parts) => hash(parts).replace(/(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5'),
  length: (value) => value.length,
  max: (a, b) => Math.max(a, b),
  not: (value) => !value,
  or: (a, b) => a || b,
  replace: (text, old, replacement) => text.replaceAll(old, replacement),
  resourceGroup: () => ({ id: GROUP, location: 'northeurope' }),
  resourceId: (type, ...names) => `${GROUP}/${pathOf(type, names)}`,
  split: (text, separator) => text.split(separator),
  string: (value) => String(value),
  sub: (a, b) => a - b,
  subscriptionResourceId: (type, name) => `/subscriptions/sub/${pathOf(type, [name])}`,
  take: (text, count) => text.slice(0, count),
  toLower: (text) => text.toLowerCase(),
  trim: (text) => text.trim(),
  union: (...objects) => Object.assign({}, ...objects),
  uniqueString: (...parts) => hash(parts).slice(0, 13),
}

function mapExpressions(value: Json, map: (expression: Expression) => Json): Json {
  if (typeof value === 'string') {
    if (value.startsWith('[') && !value.endsWith(']')) throw new Error(`Bad expression ${value}`)
    return isExpression(value) ? map(parseExpression(value)) : value
  }
  if (Array.isArray(value)) return value.map((item) => mapExpressions(item, map))
  if (typeof value !== 'object' || !value) return value
  // A nested template has names of its own.
  if (value.expressionEvaluationOptions?.scope === 'inner' && value.template) {
    const { template, ...rest } = value
    return { ...mapExpressions(rest, map), template }
  }
  return Object.fromEntries(Object.entries(value).map((entry) => mapExpressions(entry, map)))
}

/** Checks the names in every expression, also in a branch that is not taken. */
function checkNames(template: Json) {
  const unused = new Set(['parameters', 'variables'].flatMap((s) => Object.keys(template[s]).map((n) => `${s}.${n}`)))
  const visit = (node: Expression) => {
    if ('literal' in node) return
    const [first] = node.args
    if (node.call === 'parameters' || node.call === 'variables') {
      const name = first && 'literal' in first ? String(first.literal) : ''
      member(template[node.call], name, node.call.slice(0, -1))
      unused.delete(`${node.call}.${name}`)
    } else {
      const least = { if: 3, reference: 2, copyIndex: 0 }[node.call] ?? member(FUNCTIONS, node.call, 'function').length
      if (node.args.length < least) throw new Error(`${node.call} needs ${least} arguments`)
    }
    node.args.forEach(visit)
    node.members.forEach(visit)
  }
  mapExpressions(template, visit)
  if (unused.size) throw new Error(`Unused ${[...unused].join(', ')}`)
}

function checkParameter(name: string, declared: Json, value: Json) {
  checkKeys(declared, ['type'], ['metadata', 'defaultValue', 'minLength', 'maxLength', 'minValue', 'maxValue'])
  const types = {
    string: 'string',
    securestring: 'string',
    int: 'number',
    bool: 'boolean',
    secureObject: 'object',
    array: 'object',
  }
  const outside = value < declared.minValue || value > declared.maxValue
  const misSized = value.length < declared.minLength || value.length > declared.maxLength
  if (typeof value !== member(types, declared.type, 'type') || outside || misSized) throw new Error(`Bad ${name}`)
}

/** The resources and outputs that deploying `text` with these parameters would give, beside `existing` scopes. */
export function evaluate(text: string, given: Json, existing: string[] = []): { resources: Json[]; outputs: Json } {
  const template = { variables: {}, outputs: {}, ...JSON.parse(text) }
  checkKeys(template, ['$schema', 'contentVersion', 'resources'], ['metadata', 'parameters', 'variables', 'outputs'])
  checkNames(template)
  for (const name of Object.keys(given)) member(template.parameters, name, 'parameter')

  const declared = new Map<string, Json>()
  let copyIndex: number | undefined
  let mayReference = (_id: string) => false
  const resolve = (value: Json): Json => mapExpressions(value, compute)
  const functions: Json = {
    ...FUNCTIONS,
    copyIndex: () => copyIndex ?? FUNCTIONS.fail('copyIndex outside a loop'),
    parameters: (name: string) => given[name] ?? resolve(member(template.parameters[name], 'defaultValue', 'property')),
    variables: (name: string) => resolve(template.variables[name]),
    reference(id: string, apiVersion: string) {
      const target = member(Object.fromEntries(declared), id, 'resource')
      if (!mayReference(id)) throw new Error(`Reference to ${id} without a dependency`)
      if (apiVersion !== target.apiVersion) throw new Error(`Reference to ${id} with version ${apiVersion}`)
      return RUNTIME_STATE[target.type](target.name)
    },
  }
  function compute(node: Expression): Json {
    if ('literal' in node) return node.literal
    const [condition, yes, no] = node.args as [Expression, Expression, Expression]
    const value =
      node.call === 'if' ? compute(compute(condition) ? yes : no) : functions[node.call](...node.args.map(compute))
    return node.members.reduce((object, name) => member(object, compute(name), 'property'), value)
  }
  for (const name in template.parameters) checkParameter(name, template.parameters[name], functions.parameters(name))
  resolve(template.variables)

  const copies = template.resources.flatMap(({ copy, ...resource }: Json) =>
    copy ? Array.from({ length: resolve(copy.count) }, (_, index) => ({ ...resource, index })) : [resource],
  )
  for (const { properties, index, ...head } of copies) {
    copyIndex = index
    const optional = ['comments', 'location', 'kind', 'sku', 'identity', 'scope', 'dependsOn']
    if (head.type === 'Microsoft.Resources/deployments') optional.push('subscriptionId', 'resourceGroup')
    checkKeys(head, ['type', 'apiVersion', 'name'], optional)
    const resource = { dependsOn: [], ...resolve(head), properties }
    const scope = resource.scope ? `${GROUP}/providers/${resource.scope}` : GROUP
    const id = `${scope}/${pathOf(resource.type, resource.name.split('/'))}`
    if (declared.has(id)) throw new Error(`${id} is declared twice`)
    declared.set(id, {
      ...resource,
      id,
      index,
      parent: id.replace(resource.scope ? /(\/[^/]+){4}$/ : /(\/[^/]+){2}$/, ''),
    })
  }
  const before = (id: string, trail: string[] = []): string[] => {
    if (trail.includes(id)) throw new Error(`Circular dependency on ${id}`)
    const { dependsOn } = member(Object.fromEntries(declared), id, 'resource')
    return dependsOn.flatMap((other: string) => [other, ...before(other, [...trail, id])])
  }
  const resources = [...declared.values()].map(({ parent, index, ...resource }) => {
    copyIndex = index
    const earlier = [...existing.map((scope) => `${GROUP}/providers/${scope}`), ...before(resource.id)]
    const needs = (id: string) => {
      if (!earlier.includes(id)) throw new Error(`${resource.type} uses ${id} without a dependency`)
    }
    if (resource.scope || resource.name.includes('/')) needs(parent)
    mayReference = (id) => earlier.includes(id)
    const properties = resolve(resource.properties)
    const mentioned = JSON.stringify([properties, resource.identity]).match(RegExp(`${GROUP}[^"]*`, 'g')) ?? []
    mentioned.forEach(needs)
    return { ...resource, properties }
  })
  mayReference = () => true
  for (const output of Object.values<object>(template.outputs)) checkKeys(output, ['type', 'value'], [])
  return { resources, outputs: resolve(template.outputs) }
}
