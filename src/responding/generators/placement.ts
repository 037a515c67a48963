// Which generator fills which place.

import { withBudget } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { lacksExample, type PlacedGenerator } from '../../contract/generator.ts'
import type { Body, Field, Part } from '../../contract/interaction.ts'
import type { Rule } from '../../contract/rule.ts'
import { exampleOf } from '../../matching/bodies/example.ts'
import { Findings } from '../../matching/findings.ts'
import { headerExample } from '../../matching/header-example.ts'
import { compareHeaders } from '../../matching/headers.ts'
import { pathFault } from '../../matching/path.ts'
import { scopeOf } from '../../matching/scope.ts'
import { canonicalPath, encodePath } from '../../syntax/http/url.ts'
import { type Json, textOf } from '../../syntax/json/value.ts'
import { ANY, type ValuePath } from '../../syntax/json-path/value-path.ts'
import { examplePayload, type Payload, textPayload } from '../payload.ts'
import { type Reach, reachesInList } from '../templates/reach.ts'
import { type Filling, fill, type Template, templateOf } from '../templates/template.ts'
import { canReplace, generatorFault } from './producer.ts'
import { MAX_GROWTH, type Source } from './source.ts'
import { allowedBy, type Filler, generateAllowed, scopeAt, withinBudget } from './within-rules.ts'

type Placed = Omit<Part<unknown>, 'value'>

/** A part's generators, with those of its arrayContains variants; the most specific path comes first. */
export function generatorsOf(part: Placed): readonly PlacedGenerator[] {
  const wildcards = ({ path }: PlacedGenerator): number => path.filter((step) => step === ANY).length
  return within(part, []).sort((a, b) => wildcards(a) - wildcards(b) || b.path.length - a.path.length)
}

const within = ({ generators, rules }: Placed, base: ValuePath): PlacedGenerator[] => [
  ...generators.map(({ path, generator }) => ({ path: [...base, ...path], generator })),
  ...rules.flatMap((placed) => placed.rules.flatMap((rule) => underRule(rule, [...base, ...placed.path]))),
]

function underRule(rule: Rule, path: ValuePath): PlacedGenerator[] {
  if (rule.match === 'eachValue') return rule.rules.flatMap((inner) => underRule(inner, [...path, ANY]))
  return rule.match === 'arrayContains' ? rule.variants.flatMap((one) => within(one, [...path, one.index])) : []
}

/** Whether a generator fills the place that holds this example. */
export const fills = (placed: PlacedGenerator, example: Json, place: ValuePath, reaches: Reach): boolean =>
  reaches(placed.path, place) && canReplace(placed.generator, example)

export function statusFiller({ value, rules, generators }: Part<number>): Filler | undefined {
  const generator = generators[0]?.generator
  return generator && { generator, example: value, allows: allowedBy(scopeOf(rules), value, true) }
}

export function pathFiller(part: Part<string>): Filler | undefined {
  const generator = part.generators[0]?.generator
  const allows = (value: Json): boolean => {
    const path = canonicalPath(textOf(value))
    return part.rules.length === 0 || withinBudget(() => !pathFault(part, { path, rawPath: encodePath(path) }))
  }
  return generator && { generator, example: part.value, allows }
}

/** The generated status or path; undefined when the example stays. */
export function generateWhole(filler: Filler | undefined, source: Source): string | undefined {
  const value = filler && generateAllowed(filler, source)
  return value === undefined ? undefined : textOf(value)
}

/** One for each value of a header or query parameter, or for the one value that it lacks. */
export const fieldFillers: (field: Field) => readonly (Filler | undefined)[] = memo((field: Field) => {
  const placed = generatorsOf(field)
  return (lacksExample(field) ? [''] : field.value).map((example, index) => {
    const generator = placed.find((one) => fills(one, example, [index], reachesInList))?.generator
    const allows = allowedBy(scopeAt(scopeOf(field.rules), [index]), example, true)
    return generator && { generator, example, allows: (value: Json) => allows(textOf(value)) }
  })
})

/** A header or query parameter with its generated values. */
export function generateField(field: Field, source: Source): Field {
  if (field.generators.length === 0 && field.rules.length === 0) return field
  const value = fieldFillers(field).flatMap(
    (filler, index) => generateWhole(filler, source) ?? field.value[index] ?? [],
  )
  return { ...field, value }
}

/** As `generateField`. Values that their rules allow one by one may still be refused once they are joined. */
export function generateHeader(header: Field, source: Source): Field {
  const generated = generateField(header, source)
  const isFromState = (filler: Filler | undefined): boolean => filler?.generator.type === 'ProviderState'
  if (header.rules.length === 0 || !fieldFillers(header).some(Boolean) || fieldFillers(header).some(isFromState))
    return generated
  const found = new Findings(true)
  const actual = { header: (): string => headerExample(generated).line }
  return withinBudget(() => found.attempt(() => compareHeaders(found, [header], actual))) ? generated : header
}

/** The slots that generators fill, and whether the rules allow the whole text that results. */
export interface GeneratorTemplate extends Template<Filler> {
  readonly allows: Filler['allows'] | undefined
}

/** The slots of a body that generators fill; undefined when there are none. */
export const generatorTemplate: (body: Body) => GeneratorTemplate | undefined = memo((body: Body) => {
  const placed = generatorsOf(body)
  if (placed.length === 0) return undefined
  const { scope, kind } = exampleOf(body)
  const template = templateOf(body, ({ example }, place, reaches): Filler | undefined => {
    const generator = placed.find((one) => fills(one, example, place, reaches))?.generator
    if (!generator || generatorFault(generator)) return undefined
    const isPieceOfText = kind === 'text' && place.length > 0
    return {
      generator,
      example,
      allows: isPieceOfText ? (): boolean => true : allowedBy(scopeAt(scope, place), example, kind !== 'json'),
    }
  })
  const isPieced = kind === 'text' && template?.slots.some(([slot]) => slot.end - slot.start < template.text.length)
  return template && { ...template, allows: isPieced ? allowedBy(scope, template.text, true) : undefined }
})

/** The slots share one allowance of regex work and of growth; those past it keep their examples. */
export function generateFillings(template: GeneratorTemplate, source: Source): Filling[] {
  const fillings: Filling[] = []
  let growth = 0
  withBudget(() => {
    for (const [slot, filler] of template.slots) {
      const value = generateAllowed(filler, source)
      const written = value === undefined ? undefined : slot.write(value)
      if (written === undefined) continue
      growth += written.length - (slot.end - slot.start)
      if (growth > MAX_GROWTH) break
      fillings.push([slot, written])
    }
  })
  return !template.allows || template.allows(fill(template.text, fillings)) ? fillings : []
}

/** A body with its generated values. */
export function generatePayload(body: Body | undefined, source: Source): Payload | undefined {
  const template = body && generatorTemplate(body)
  if (!template) return examplePayload(body)
  return textPayload(fill(template.text, generateFillings(template, source)), template.contentType)
}
