import { spend } from '../../base/budget.ts'
import { isTruthy, itemsOf, joined, namesOf, printed, type Value } from '../../syntax/handlebars/value.ts'
import { type Family, fail, option, required, type Use, wholeNumber } from './arguments.ts'

const STEPS_PER_ITEM = 20

const listIn = (value: Value): readonly Value[] => itemsOf(value) ?? fail('it needs a list')

function range({ params }: Use): Value {
  const lower = wholeNumber(params[0], 'its lower bound')
  const length = wholeNumber(params[1], 'its upper bound') - lower + 1
  if (length < 0) fail('its upper bound lies below its lower bound')
  spend(STEPS_PER_ITEM * length)
  return Array.from({ length }, (_, at) => lower + at)
}

function positionIn(use: Use, last: number): number {
  const given = option(use, 'position')?.toLowerCase() ?? 'end'
  const position = given === 'start' ? 0 : given === 'end' ? last : wholeNumber(given, 'position')
  return position >= 0 && position <= last ? position : fail(`the list has no position ${position}`)
}

function arrayAdd(use: Use): Value {
  const [given, item] = use.params
  if (given == null) return []
  const list = listIn(given)
  const at = positionIn(use, list.length)
  return [...list.slice(0, at), item, ...list.slice(at)]
}

function arrayRemove(use: Use): Value {
  const list = listIn(use.params[0])
  const position = positionIn(use, list.length - 1)
  return list.filter((_, at) => at !== position)
}

function framed(use: Use, items: readonly Value[], separator: string): string {
  const { block } = use
  const textOf = (context: Value): string => block?.body({ context, blockParams: [context] }) ?? printed(context)
  return (option(use, 'prefix') ?? '') + joined(items, textOf, separator) + (option(use, 'suffix') ?? '')
}

function arrayJoin(use: Use): Value {
  const [separator, ...values] = use.params
  const items = itemsOf(values[0] ?? fail('its list is missing')) ?? values
  return items.length ? framed(use, items, required(separator, 'its separator')) : ''
}

/** Unlike `arrayJoin`, it takes its separator last. */
function join(use: Use): Value {
  const { params } = use
  if (!isTruthy(params[0])) return ''
  if (params.length < 2) fail('its separator is missing')
  return framed(use, itemsOf(params[0]) ?? params.slice(0, -1), printed(params.at(-1)))
}

function size({ params: [value] }: Use): Value {
  if (value == null) fail('its value is missing')
  return typeof value === 'string' ? value.length : (itemsOf(value) ?? namesOf(value))?.length
}

export const LISTS: Family = {
  array: ({ params }) => (params[0] == null ? [] : params),
  arrayAdd,
  arrayRemove,
  arrayJoin,
  join,
  range,
  size,
}
