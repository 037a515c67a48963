// Where a rule or generator points. Files mix the version 2 keys ("$.body.a") and the later categories freely.

import { NONE } from '../../contract/interaction.ts'
import { entriesOf, isObject, type Json, type JsonObject, keysOf } from '../../syntax/json/value.ts'
import { ANY, type ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Place } from '../place.ts'

export type Category = 'path' | 'query' | 'header' | 'body' | 'status' | 'metadata'

/** A rule or generator as the file has it. */
export interface Pointer {
  /** What it points at within its category, as written; empty for the whole. */
  readonly target: string
  readonly spec: Json
  readonly place: Place
}

export type Pointers = { readonly [Name in Category]?: readonly Pointer[] }

type Found = { [Name in Category]?: Pointer[] }

const CATEGORIES: Readonly<Record<string, Category>> = {
  path: 'path',
  query: 'query',
  header: 'header',
  headers: 'header',
  body: 'body',
  content: 'body',
  contents: 'body',
  status: 'status',
  metadata: 'metadata',
}
const KEY = /^(\$\.|\$\[')?(path|query|headers?|body|contents?|status|metadata)(?:'\])?(?=$|[.[])/i
const NO_POINTERS: Pointers = Object.freeze({})

/** Sorts the entries of a part's `keys` (such as "matchingRules") by category; with `only`, at least that category. */
export function pointersOf(part: JsonObject, keys: readonly string[], place: Place, only?: Category): Pointers {
  let found: Found | undefined
  for (let at = 0; at < keys.length; at++) {
    const source = keys[at] as string
    const given = part[source]
    if (given == null) continue
    found ??= {}
    sortInto(found, given, place.at(source), only)
  }
  return found ?? NO_POINTERS
}

function sortInto(found: Found, given: Json, place: Place, only: Category | undefined): void {
  if (!isObject(given)) place.fail('must be an object')
  for (const key of keysOf(given))
    if (!only || key.toLowerCase().includes(only)) add(found, key, given[key] as Json, place.at(key))
}

function add(found: Found, key: string, spec: Json, place: Place): void {
  const [prefix = '', isFlat, name = ''] = KEY.exec(key) ?? NONE
  const category = CATEGORIES[name.toLowerCase()]
  if (!category) {
    place.warn('unused-rule', 'points at no part of a request, response or message, so it is ignored')
    return
  }
  const pointers = found[category] ?? []
  found[category] = pointers
  if (isFlat || prefix !== key || !isGroup(spec, category))
    pointers.push({ target: key.slice(prefix.length), spec, place })
  else for (const [target, inner] of entriesOf(spec)) pointers.push({ target, spec: inner, place: place.at(target) })
}

/** Whether a category holds entries by target, rather than being one rule or generator itself. */
function isGroup(spec: Json, category: Category): spec is JsonObject {
  if (!isObject(spec)) return false
  if (category === 'path' || category === 'status')
    return keysOf(spec).every((key) => key === '' || key.startsWith('$'))
  return !Array.isArray(spec.matchers) && typeof spec.match !== 'string' && typeof spec.type !== 'string'
}

const withoutRoot = (target: string): string => target.replace(/^\.?(?:\$(?=$|[.[])\.?)?/, '')

const unquoted = (name: string): string => /^\[(['"])(.*)\1\]$/s.exec(name)?.[2]?.replace(/\\(['"\\])/g, '$1') ?? name

/** The name of the one field that `target` points at; empty when it means all of them. */
export function nameIn(target: string): string {
  const name = unquoted(withoutRoot(target).replace(/\[(?:\d+|\*)\]$/, ''))
  return name === '*' ? '' : name
}

/** Where `target` points within the values of the field called `name`; undefined when it means another field. */
export function pathInField(target: string, name: string, anyCase: boolean): ValuePath | undefined {
  const fold = (text: string): string => (anyCase ? text.toLowerCase() : text)
  const isName = (text: string): boolean => {
    const bare = withoutRoot(text)
    const forms = [text, text.replace(/^\./, ''), bare, unquoted(bare)]
    return bare === '' || bare === '*' || forms.some((form) => fold(form) === fold(name))
  }
  if (isName(target)) return NONE
  const [, start = '', index] = /^(.+?)(?:\[(\d+|\*)\]|\.\*)$/s.exec(target) ?? NONE
  if (!start || !isName(start)) return undefined
  return [index === undefined || index === '*' ? ANY : Number(index)]
}
