// The clues of a request that is given as examples under rules.

import { groupBy } from '../../../base/groups.ts'
import { lacksExample } from '../../../contract/generator.ts'
import type { Body, Field, HttpRequest } from '../../../contract/interaction.ts'
import { exampleOf } from '../../../matching/bodies/example.ts'
import { headerExample } from '../../../matching/header-example.ts'
import { isCompared } from '../../../matching/headers.ts'
import { type Scope, scopeOf } from '../../../matching/scope.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../../../syntax/json/value.ts'
import type { XmlElement } from '../../../syntax/xml/tree.ts'
import { type Clue, cluesOfRule, equals, exists, type Spot, squeezed } from './clue.ts'

/** These are compared by what they mean, not by their text. */
const LOOSE_HEADERS = new Set(['accept', 'content-type', 'cookie', 'set-cookie'])

export function* cluesOfExamples({ query, wholeQuery, headers, body }: HttpRequest): Iterable<Clue> {
  const required = wholeQuery ? [] : query.filter((parameter) => !lacksExample(parameter))
  for (const { name, value, rules } of required) {
    yield* ofValues({ source: 'query', name }, value, scopeOf(rules))
  }
  for (const header of headers) yield* ofHeader(header)
  if (body) yield* ofBody(body)
}

/** The example itself passes any rule, so only a clue that it has too is sure. */
function ofValue(spot: Spot, example: string, { rules }: Scope): Clue[] {
  const [rule, another] = rules
  if (!rule) return equals(spot, example)
  if (another) return []
  const text = squeezed(example)
  return cluesOfRule(spot, rule, example).filter((clue) => clue.test === 'equals' || text.includes(clue.text))
}

/** A rule on the list may let the values vary in number, but the first is still compared with the first example. */
function ofValues(spot: Spot, values: readonly string[], list: Scope): Clue[] {
  const first = list.child(0)
  const isSure = values[0] !== undefined && (list.rules.length === 0 || !first.own)
  return [...exists(spot), ...(isSure ? ofValue(spot, values[0] as string, first) : [])]
}

function ofHeader(header: Field): Clue[] {
  const { key: name, line } = headerExample(header)
  if (!isCompared(header) || LOOSE_HEADERS.has(name)) return []
  const spot: Spot = { source: { of: 'header', name }, name: '' }
  if (!header.rules.length) return equals(spot, line)
  // A rule may be about the line or about each of its items.
  const isSure = (clue: Clue): boolean => clue.test === 'exists' || (clue.test === 'contains' && !line.includes(','))
  return ofValues(spot, [line], scopeOf(header.rules)).filter(isSure)
}

function* ofBody(body: Body): Iterable<Clue> {
  const example = exampleOf(body)
  const { scope } = example
  if (example.kind === 'text') yield* ofValue({ source: { of: 'body' }, name: '' }, example.text, scope)
  else if (example.kind === 'xml') yield* cluesOfElement(example.root, scope.child(example.root.key).child(0))
  else if (example.kind === 'form') {
    for (const { name, value } of example.fields) yield* ofValues({ source: 'form', name }, value, scope.child(name))
  } else if (example.kind === 'json' && mediaKindOf(body.contentType ?? '') !== 'form') {
    if (isArray(example.json) || isObject(example.json)) yield* ofJson(example.json, scope)
  }
}

/** Level by level, since what tells operations apart tends to lie near the top. */
function* ofJson(root: Json, rootScope: Scope): Iterable<Clue> {
  const queue: [name: string, example: Json, scope: Scope][] = [['', root, rootScope]]
  for (const [name, example, scope] of queue) {
    if (isArray(example)) {
      if (scope.rules.length) continue
      for (const [at, item] of example.entries()) queue.push([`${name}[]`, item, scope.child(at)])
    } else if (isObject(example)) {
      if (!scope.rules.every(({ match }) => match === 'type' || match === 'equality')) continue
      for (const [key, member] of entriesOf(example)) {
        yield* exists({ source: 'json', name: key })
        queue.push([key, member, scope.child(key)])
      }
    } else yield* ofValue({ source: 'json', name }, textOf(example), scope)
  }
}

export function* cluesOfElement(element: XmlElement, scope: Scope): Iterable<Clue> {
  const spot: Spot = { source: 'xml', name: element.local }
  yield* exists(spot)
  yield* ofValue(spot, element.text, scope.child('#text'))
  for (const { local, key, value } of element.attributes) {
    yield* ofValue({ source: 'xml', name: `@${local}` }, value, scope.child(`@${key}`))
  }
  for (const [key, children] of groupBy(element.children, (child) => child.key)) {
    const group = scope.child(key)
    const required = group.child(-1).typed ? children.slice(0, 1) : children
    for (const [at, child] of required.entries()) yield* cluesOfElement(child, group.child(at))
  }
}
