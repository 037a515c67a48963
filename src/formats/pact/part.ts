// Joins an example with the rules and generators that point at it.

import { type Field, NONE, type Part } from '../../contract/interaction.ts'
import { TOKEN } from '../../syntax/http/header-text.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import type { ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Place } from '../place.ts'
import { generatorOf, readGenerator } from './generators.ts'
import { type Category, nameIn, type Pointer, type Pointers, pathInField, pointersOf } from './placement.ts'
import { INLINE_RULES } from './ruby.ts'
import { readRules } from './rules.ts'

/** The rules and generators of one request, response or message. */
export interface Annotations {
  readonly rules: Pointers
  readonly generators: Pointers
}

export const RULE_KEYS = ['matchingRules', 'requestMatchingRules', 'responseMatchingRules', INLINE_RULES]

export const annotationsOf = (raw: JsonObject, place: Place): Annotations => ({
  rules: pointersOf(raw, RULE_KEYS, place),
  generators: pointersOf(raw, ['generators'], place),
})

/** `locate` gives the place in `value` that a pointer means, or undefined when it means none. */
export function partOf<Value>(
  value: Value,
  { rules, generators }: Annotations,
  category: Category,
  locate: (pointer: Pointer) => ValuePath | undefined = (): ValuePath => NONE,
): Part<Value> {
  const read = <Item>(
    pointers: readonly Pointer[] | undefined,
    readOne: (spec: Pointer['spec'], path: ValuePath, place: Place) => Item | undefined,
  ): readonly Item[] => {
    if (!pointers) return NONE
    const items: Item[] = []
    for (const pointer of pointers) {
      const path = locate(pointer)
      const item = path && readOne(pointer.spec, path, pointer.place)
      if (item) items.push(item)
    }
    // The copy has no spare capacity.
    return items.length ? items.slice() : NONE
  }
  return { value, rules: read(rules[category], readRules), generators: read(generators[category], readGenerator) }
}

/** Headers or query parameters: those with an example, and those that only a generator names. */
export function fieldsOf(
  examples: readonly (readonly [name: string, values: readonly string[]])[],
  annotations: Annotations,
  category: 'header' | 'query',
): readonly Field[] {
  const anyCase = category === 'header'
  const all = [...examples]
  for (const { target, spec } of annotations.generators[category] ?? NONE) {
    const name = nameIn(target)
    const isNew = !all.some(([other]) => pathInField(target, other, anyCase))
    if (isNew && name && (!anyCase || TOKEN.test(name)) && generatorOf(spec)) all.push([name, NONE])
  }
  return namedParts(all, annotations, category)
}

/** Parts for headers, query parameters or metadata entries, which pointers find by name. */
export function namedParts<Value>(
  examples: readonly (readonly [name: string, value: Value])[],
  annotations: Annotations,
  category: 'header' | 'query' | 'metadata',
): readonly (Part<Value> & { readonly name: string })[] {
  const anyCase = category === 'header'
  const unused = new Set([...(annotations.rules[category] ?? NONE), ...(annotations.generators[category] ?? NONE)])
  const names = new Set(examples.map(([name]) => name))
  const parts = examples.map(([name, example]) => {
    const { value, rules, generators } = partOf(example, annotations, category, (pointer) => {
      // "a[0]" is the parameter of that name if there is one, and otherwise the first value of "a".
      const path =
        names.has(pointer.target) && !anyCase && pointer.target !== name
          ? undefined
          : pathInField(pointer.target, name, anyCase)
      if (path) unused.delete(pointer)
      return path
    })
    return { name, value, rules, generators }
  })
  for (const { place } of unused)
    place.warn('unused-rule', `points at no ${category === 'query' ? 'query parameter' : category}, so it is ignored`)
  return parts.length ? parts : NONE
}
