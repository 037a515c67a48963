// Query parameters, headers, cookies and multipart parts, as YAML would have them.
import { groupBy } from '../../../base/groups.ts'
import { type Json, type JsonObject, objectOf, textOf } from '../../../syntax/json/value.ts'
import { escapeRegex } from '../../stubs/checks.ts'
import { STRATEGY, type Written } from '../matchers.ts'
import { strategyOf } from './body.ts'
import { bare, type Context, consumerSide, leafOf } from './sides.ts'
import { isKind, refuse, type Step, type Value } from './values.ts'

export interface Field {
  readonly name: string
  /** Undefined for one that must be absent. */
  readonly example: Json | undefined
  readonly regex?: string | undefined
  readonly strategy?: JsonObject
  readonly isFree?: boolean | undefined
}

/** `header('a', 1)` or `header(a: 1)`, of which Spring reads only the first entry. */
export function fieldOf({ values }: Step, context: Context): Field {
  const [first = null, second] = values
  const given = bare(first, context)
  const [name, value] = isKind(given, 'map') && values.length === 1 ? ([...given.entries][0] ?? []) : [given, second]
  if (typeof name !== 'string' || value === undefined || values.length > 2) {
    return refuse(context.at, 'needs a name and a value')
  }
  if (isKind(given, 'map') && given.entries.size > 1) {
    context.place.warn('unused-field', `line ${context.at.line}: as in Spring, only "${name.slice(0, 80)}" is read`)
  }
  const own = consumerSide(value, context)
  if (!isKind(own, 'strategy')) return { name, ...leafOf(value, context) }
  if (!context.isSent)
    return own.type === 'matching' ? prefixField(name, own.value, context) : refuse(context.at, ONLY_SENT)
  const { example, strategy } = strategyOf(own, context)
  return { name, example: own.type === 'absent' ? undefined : example, strategy }
}

const ONLY_SENT = 'has a matcher that only a request can have'

/** `contentType(…)` and `accept(…)` allow anything after their text, such as a charset. */
export function prefixField(name: string, value: Value, context: Context): Field {
  const leaf = leafOf(value, context)
  return { name, ...leaf, regex: leaf.regex ?? `${escapeRegex(textOf(leaf.example))}.*` }
}

/** The examples of some fields, and their matchers. */
export function writtenFields(
  fields: readonly Field[],
  isQuery: boolean,
): { examples: JsonObject; matchers: Written[] } {
  const groups = [...groupBy(fields, ({ name }) => name)]
  const examples = groups.flatMap(([name, group]): [string, Json][] => {
    const values = group.flatMap(({ example }) => (example === undefined ? [] : [example]))
    return values.length ? [[name, values.length > 1 ? values : (values[0] as Json)]] : []
  })
  const matchers = groups
    .filter(([, group]) => group.some(({ regex, strategy, isFree }) => regex !== undefined || strategy || isFree))
    .flatMap(([, group]) => group.map((field) => matcherOf(field, isQuery, group.length > 1)))
  return { examples: objectOf(examples), matchers }
}

function matcherOf(
  { name: key, example, regex, strategy, isFree }: Field,
  isQuery: boolean,
  isRepeated: boolean,
): Written {
  const check =
    strategy ?? (regex === undefined ? { type: 'equal_to', value: example ?? '' } : { type: 'matching', value: regex })
  if (isQuery) return { key, ...check }
  if (strategy || isRepeated) return { key, command: '', [STRATEGY]: check }
  return isFree ? { key, command: '' } : { key, regex: regex ?? null }
}

export function multipartOf(given: Value, context: Context): { example: JsonObject; matchers: JsonObject } {
  const parts = bare(given, context)
  if (!isKind(parts, 'map')) return refuse(context.at, 'needs a map of parts')
  const fields: Field[] = []
  const examples: JsonObject[] = []
  const matchers: JsonObject[] = []
  for (const [paramName, part] of parts.entries) {
    if (!isKind(part, 'named')) {
      fields.push({ name: paramName, ...leafOf(part, context) })
      continue
    }
    const content = consumerSide(part.content, context)
    const isBytes = isKind(content, 'file')
    const leaves = Object.entries({
      fileName: leafOf(part.name, context),
      fileContent: leafOf(isBytes ? null : part.content, context),
      contentType: leafOf(part.contentType, context),
    })
    const source = { fileContentFromFileAsBytes: isBytes ? content.name : null }
    examples.push({ paramName, ...source, ...objectOf(leaves.map(([key, { example }]) => [key, example])) })
    matchers.push({ paramName, ...objectOf(leaves.map(([key, { regex = null }]) => [key, { regex }])) })
  }
  const params = writtenFields(fields, false)
  return {
    example: { params: params.examples, named: examples },
    matchers: { params: params.matchers, named: matchers },
  }
}
