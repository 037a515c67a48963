// Which generator fills which place.
import type { Generator, PlacedGenerator } from '../../contract/generator.ts'
import type { Body, Field, Part } from '../../contract/interaction.ts'
import { type Json, textOf } from '../../contract/json.ts'
import type { Rule } from '../../contract/rule.ts'
import { ANY, type ValuePath } from '../../contract/value-path.ts'
import { withBudget } from '../../matching/budget.ts'
import { memo } from '../../matching/memo.ts'
import { examplePayload, type Payload, textPayload } from '../payload.ts'
import { type Reach, reachesInList } from '../templates/reach.ts'
import { type Filling, fill, type Template, templateOf } from '../templates/template.ts'
import { canReplace, generate, generatorFault } from './producer.ts'
import { MAX_GROWTH, type Source } from './source.ts'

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

/** The generated status or path; undefined when the example stays. */
export function generateWhole(part: Part<string | number>, source: Source): string | undefined {
  const generator = part.generators[0]?.generator
  const value = generator && generate(generator, part.value, source)
  return value === undefined ? undefined : textOf(value)
}

const fieldGenerators = memo((field: Field): readonly (Generator | undefined)[] => {
  const placed = generatorsOf(field)
  return field.value.map(
    (example, index) => placed.find((one) => fills(one, example, [index], reachesInList))?.generator,
  )
})

/** A header or query parameter with its generated values. */
export function generateField(field: Field, source: Source): Field {
  if (field.generators.length === 0 && field.rules.length === 0) return field
  const value = fieldGenerators(field).map((generator, index) => {
    const example = field.value[index] as string
    return textOf((generator && generate(generator, example, source)) ?? example)
  })
  return { ...field, value }
}

/** The slots of a body that generators fill; undefined when there are none. */
export const generatorTemplate: (body: Body) => Template<Generator> | undefined = memo((body: Body) => {
  const placed = generatorsOf(body)
  if (placed.length === 0) return undefined
  return templateOf(body, (slot, place, reaches) => {
    const generator = placed.find((one) => fills(one, slot.example, place, reaches))?.generator
    return generator && !generatorFault(generator) ? generator : undefined
  })
})

/** The slots share one allowance of regex work and of growth; those past it keep their examples. */
export function generateFillings(template: Template<Generator>, source: Source): Filling[] {
  const fillings: Filling[] = []
  let growth = 0
  withBudget(() => {
    for (const [slot, generator] of template.slots) {
      const value = generate(generator, slot.example, source)
      const written = value === undefined ? undefined : slot.write(value)
      if (written === undefined) continue
      growth += written.length - (slot.end - slot.start)
      if (growth > MAX_GROWTH) break
      fillings.push([slot, written])
    }
  })
  return fillings
}

/** A body with its generated values. */
export function generatePayload(body: Body | undefined, source: Source): Payload | undefined {
  const template = body && generatorTemplate(body)
  if (!template) return examplePayload(body)
  return textPayload(fill(template.text, generateFillings(template, source)), template.contentType)
}
