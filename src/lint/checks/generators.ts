import { seededRandom } from '../../base/random.ts'
import { lacksExample, type PlacedGenerator } from '../../contract/generator.ts'
import type { Body, Field, Interaction, Message, MessageContent, Part, Problem } from '../../contract/interaction.ts'
import {
  fieldFillers,
  fills,
  generatorsOf,
  generatorTemplate,
  pathFiller,
  statusFiller,
} from '../../responding/generators/placement.ts'
import { generate, generatorFault } from '../../responding/generators/producer.ts'
import type { Filler } from '../../responding/generators/within-rules.ts'
import { isSendable } from '../../responding/status.ts'
import { reachesInList } from '../../responding/templates/reach.ts'
import { jsonBody, templateOf } from '../../responding/templates/template.ts'
import { formatPath } from '../../syntax/json-path/value-path.ts'

type Fault = (placed: PlacedGenerator) => string | undefined

const TRIALS = 3
const NOWHERE = 'the example has no value there that it could replace'

/** A warning for each generator that will fall back to its example. */
export function generatorProblems(item: Interaction | Message): Problem[] {
  const { place } = item
  if ('contents' in item) {
    const contentPlace = (index: number): string => (item.request ? `${place}.response[${index}]` : place)
    return [
      ...(item.request ? contentProblems(item.request, `${place}.request`) : []),
      ...item.contents.flatMap((content, index) => contentProblems(content, contentPlace(index))),
    ]
  }
  const { request, response } = item
  return [
    ...problems(request.path, `${place}.request.path`, [pathFiller(request.path)], () => undefined),
    ...fieldProblems(request.query, `${place}.request.query`),
    ...fieldProblems(request.headers, `${place}.request.headers`),
    ...bodyProblems(request.body, `${place}.request.body`),
    ...problems(response.status, `${place}.response.status`, [statusFiller(response.status)], statusFault),
    ...fieldProblems(response.headers, `${place}.response.headers`),
    ...bodyProblems(response.body, `${place}.response.body`),
  ]
}

function problems(
  part: Part<unknown>,
  place: string,
  fillers: readonly (Filler | undefined)[],
  faultHere: Fault,
): Problem[] {
  return generatorsOf(part).flatMap((placed) => {
    const fault = generatorFault(placed.generator) ?? faultHere(placed) ?? ruleConflict(placed, fillers)
    if (!fault) return []
    const at = placed.path.length > 0 ? ` at ${formatPath(placed.path)}` : ''
    const message = `The ${placed.generator.type} generator${at} falls back to the example: ${fault}`
    return [{ severity: 'warning', kind: 'generator-fallback', place, message }]
  })
}

/** Tries a few values at the first place that the generator fills. A state's parameter is never replaced. */
function ruleConflict({ generator }: PlacedGenerator, fillers: readonly (Filler | undefined)[]): string | undefined {
  const filler = fillers.find((one) => one?.generator === generator)
  if (!filler || generator.type === 'ProviderState') return undefined
  const source = { random: seededRandom(''), now: Date.now(), param: (): undefined => undefined, baseUrl: undefined }
  const values = Array.from({ length: TRIALS }, () => generate(generator, filler.example, source))
  const conflicts = values.some((value) => value !== undefined && !filler.allows(value))
  return conflicts ? 'it gives values that the rules there refuse' : undefined
}

const statusFault: Fault = ({ generator }) => {
  if (generator.type === 'ProviderState' || generator.type === 'Regex') return undefined
  const sendable = generator.type === 'RandomInt' && isSendable(generator.min) && isSendable(generator.max)
  return sendable ? undefined : 'it can give values that are not a status from 200 to 599'
}

const fieldProblems = (fields: readonly Field[], place: string): Problem[] =>
  fields.flatMap((field) =>
    problems(field, `${place}.${field.name}`, fieldFillers(field), (placed) => {
      const examples = lacksExample(field) ? [''] : field.value
      return examples.some((example, index) => fills(placed, example, [index], reachesInList)) ? undefined : NOWHERE
    }),
  )

function bodyProblems(body: Body | undefined, place: string): Problem[] {
  if (!body) return []
  const unused = new Map(generatorsOf(body).map((placed) => [formatPath(placed.path), placed]))
  if (unused.size === 0) return []
  templateOf(body, (slot, path, reaches) => {
    for (const [key, placed] of unused) if (fills(placed, slot.example, path, reaches)) unused.delete(key)
  })
  const fillers = generatorTemplate(body)?.slots.map(([, filler]) => filler) ?? []
  return problems(body, place, fillers, ({ path }) => (unused.has(formatPath(path)) ? NOWHERE : undefined))
}

const contentProblems = ({ body, metadata }: MessageContent, place: string): Problem[] => [
  ...bodyProblems(body, `${place}.contents`),
  ...metadata.flatMap((entry) => bodyProblems(jsonBody(entry), `${place}.metadata.${entry.name}`)),
]
