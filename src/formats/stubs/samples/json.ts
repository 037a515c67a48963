// A document in which some JSONPaths all select something.
import type { Check } from '../../../contract/condition.ts'
import { tryParseJson } from '../../../syntax/json/parse.ts'
import {
  entriesOf,
  field,
  isArray,
  isNumber,
  isObject,
  type Json,
  objectOf,
  textOf,
} from '../../../syntax/json/value.ts'
import { holds, selectJson } from '../../../syntax/json-path/select.ts'
import { type Filter, isFilter, type JsonPath, type Relation } from '../../../syntax/json-path/syntax.ts'
import { ANY } from '../../../syntax/json-path/value-path.ts'

type Node = Json | undefined
/** Gives the node changed to suit, or undefined when it already holds something else. */
type Change = (node: Node) => Node
export type Sampler = (check: Check) => string | undefined

const MOST_ITEMS = 100
const MOST_STEPS = 30

export function sampleJson(checks: readonly Extract<Check, { is: 'jsonPath' }>[], sample: Sampler): Json {
  let document: Node
  for (const { path, check } of checks) {
    const text = check && sample(check)
    if (check && text === undefined) continue
    const value = check && /^(?:json|jsonPath)$/.test(check.is) ? tryParseJson(text ?? '') : text
    document = changeAt(path, (node) => node ?? value ?? 'example', sample)(document) ?? document
  }
  return document ?? {}
}

function changeAt(path: JsonPath, last: Change, sample: Sampler): Change {
  const [step, ...rest] = path
  if (step === undefined || path.length > MOST_STEPS) return last
  const inner = changeAt(rest, last, sample)
  return (node) => {
    if (typeof step === 'string') {
      const object = node ?? {}
      const member = isObject(object) ? inner(field(object, step)) : undefined
      return member === undefined || !isObject(object) ? undefined : objectOf([...entriesOf(object), [step, member]])
    }
    if (step === ANY) return someItem(node, inner)
    // An object that was made for an earlier filter passes it as well when it is an item.
    if (typeof step === 'number') return itemAt(isObject(node) ? [node] : node, Math.max(0, step), inner)
    if (!isFilter(step)) {
      if (step.op === 'descend' || step.op === 'root') return inner(node)
      const first = step.op === 'slice' ? (step.from ?? 0) : step.op === 'union' ? step.members[0] : undefined
      return first === undefined ? (node ?? ['example']) : changeAt([first], inner, sample)(node)
    }
    const change: Change = (candidate) => {
      const passing = satisfying(step, candidate, sample)
      return passing === undefined ? undefined : inner(passing)
    }
    return isArray(node) || isAboutItself(step) ? someItem(node, change) : change(node)
  }
}

function isAboutItself(filter: Filter): boolean {
  if ('path' in filter) return !filter.path.length
  return 'filter' in filter ? isAboutItself(filter.filter) : filter.filters.some(isAboutItself)
}

function someItem(node: Node, change: Change): Node {
  const { length } = isArray(node) ? node : []
  return (length ? itemAt(node, length - 1, change) : undefined) ?? itemAt(node, length, change)
}

function itemAt(node: Node = [], index: number, change: Change): Node {
  const item = isArray(node) && index < MOST_ITEMS ? change(node[index]) : undefined
  if (item === undefined || !isArray(node)) return undefined
  return Array.from({ length: Math.max(node.length, index + 1) }, (_, at) => (at === index ? item : (node[at] ?? null)))
}

function satisfying(filter: Filter, node: Node, sample: Sampler): Node {
  if ('filters' in filter) {
    const needed = filter.op === 'and' ? filter.filters : filter.filters.slice(0, 1)
    return needed.reduce((so, one) => satisfying(one, so, sample) ?? so, node)
  }
  if (filter.op === 'not') return node ?? (isAboutItself(filter) ? 'example' : {})
  const isThere = node !== undefined && selectJson(node, filter.path).length > 0
  if (isThere && holds(filter, node)) return node
  const value = valueFor(filter, sample)
  const last = filter.path.at(-1)
  if (typeof last !== 'object' || last.op !== 'size') {
    return changeAt(filter.path, (old) => (old === undefined ? value : undefined), sample)(node)
  }
  const resize: Change = (old) => {
    const items = isArray(old) ? old : []
    return Array.from({ length: Math.min(Number(value) || 0, MOST_ITEMS) }, (_, at) => items[at] ?? 'example')
  }
  return changeAt(filter.path.slice(0, -1), resize, sample)(node)
}

function valueFor(filter: Extract<Filter, { path: JsonPath }>, sample: Sampler): Json {
  if (filter.op === 'exists') return 'example'
  if (filter.op === 'relation') return valueInRelation(filter)
  if (filter.op === 'sameType') return filter.example ?? ''
  if (filter.op === '=~') {
    const text = sample({ is: 'rule', rule: { match: 'regex', regex: filter.regex } }) ?? ''
    return /^(?:[1-9]\d{0,8}|true|false)$/.test(text) ? JSON.parse(text) : text
  }
  const { op, value } = filter
  if (op !== '<' && op !== '>') return value
  if (isNumber(value)) return Number(textOf(value)) + (op === '<' ? -1 : 1)
  return op === '<' ? '' : `${value}z`
}

function valueInRelation({ name, other }: Relation): Json {
  const value = 'value' in other ? other.value : 'example'
  if (name === 'size') return Array(Math.min(Number(value) || 0, MOST_ITEMS)).fill('example')
  if (name === 'noneof' || (name === 'empty' && value)) return []
  return name === 'contains' || name === 'empty' ? [value] : value
}
