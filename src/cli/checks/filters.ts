import { nearestNames } from '../../base/nearest-names.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import type { Identity } from '../../contract/interaction.ts'
import { type Input, type Option, UsageError } from '../support/command.ts'
import { patternFilter } from '../support/pattern-filter.ts'

export const FILTER_OPTIONS: Readonly<Record<string, Option>> = {
  'filter-consumer': { short: 'c', placeholder: 'NAME', help: "Only this consumer's interactions; repeatable" },
  'filter-provider': { placeholder: 'NAME', help: "Only this provider's interactions; repeatable" },
  'filter-description': { placeholder: 'REGEX', help: 'Only interactions whose description matches; repeatable' },
  'filter-state': { placeholder: 'REGEX', help: 'Only interactions with a state that matches; repeatable' },
  'filter-no-state': { help: 'Only interactions without a state, or also those with --filter-state' },
}

/** A misspelt name is refused, since the names beside it would let the run pass. */
function nameFilter(input: Input, role: 'consumer' | 'provider', { files }: Catalog): (name: string) => boolean {
  const wanted = input.all(`filter-${role}`)
  const known = [...new Set(files.flatMap(({ served }) => served?.outline[role] ?? []))]
  const unknown = wanted.find((name) => !known.includes(name))
  if (unknown !== undefined && files.every(({ served }) => served)) {
    const nearest = nearestNames(unknown, known).map((name) => JSON.stringify(name))
    throw new UsageError(`no ${role} is called ${JSON.stringify(unknown)}; the nearest: ${nearest.join(', ')}`)
  }
  return (name) => !wanted.length || wanted.includes(name)
}

/** Whether the `--filter-…` flags select an interaction or a message. */
export function filterOf(input: Input, catalog: Catalog): (identity: Identity) => boolean {
  const [isConsumer, isProvider] = [nameFilter(input, 'consumer', catalog), nameFilter(input, 'provider', catalog)]
  const [isDescription, isState] = [patternFilter(input, 'filter-description'), patternFilter(input, 'filter-state')]
  const [byState, stateless] = [input.has('filter-state'), input.has('filter-no-state')]
  const hasStates = ({ states }: Identity): boolean => {
    if (!byState && !stateless) return true
    return states.length ? byState && states.some(({ name }) => isState(name)) : stateless
  }
  return (one) =>
    isConsumer(one.consumer) && isProvider(one.provider) && isDescription(one.description) && hasStates(one)
}
