import { nearestNames } from '../base/nearest-names.ts'
import { UsageError } from '../base/usage-error.ts'
import type { FileState } from '../catalog/file-state.ts'
import type { Identity } from '../contract/interaction.ts'
import { patternFilter } from '../syntax/regex/pattern-filter.ts'

/** An interaction must pass every filter that is given, by any of its values. */
export interface Filters {
  readonly filterConsumer?: readonly string[]
  readonly filterProvider?: readonly string[]
  readonly filterDescription?: readonly string[]
  readonly filterState?: readonly string[]
  readonly filterNoState?: boolean
}

/** A misspelt name is refused, since the names beside it would let the run pass. */
function checkNames(
  wanted: readonly string[] | undefined,
  role: 'consumer' | 'provider',
  files: readonly FileState[],
): void {
  const known = [...new Set(files.flatMap(({ served }) => served?.outline[role] ?? []))]
  const unknown = wanted?.find((name) => !known.includes(name))
  if (unknown !== undefined && files.every(({ served }) => served)) {
    const nearest = nearestNames(unknown, known).map((name) => JSON.stringify(name))
    throw new UsageError(`no ${role} is called ${JSON.stringify(unknown)}; the nearest: ${nearest.join(', ')}`)
  }
}

/** Whether the filters select an interaction or a message. Undefined when there is no filter. */
export function filterOf(filters: Filters, files: readonly FileState[]): ((identity: Identity) => boolean) | undefined {
  const { filterConsumer, filterProvider, filterDescription, filterState, filterNoState = false } = filters
  if (!(filterConsumer || filterProvider || filterDescription || filterState || filterNoState)) return undefined
  checkNames(filterConsumer, 'consumer', files)
  checkNames(filterProvider, 'provider', files)
  const isDescription = patternFilter(filterDescription, 'filter-description')
  const isState = patternFilter(filterState, 'filter-state')
  return ({ consumer, provider, description, states }) => {
    if (filterConsumer && !filterConsumer.includes(consumer)) return false
    if (filterProvider && !filterProvider.includes(provider)) return false
    if (!isDescription(description)) return false
    if (!states.length) return filterNoState || !filterState
    return filterState ? states.some(({ name }) => isState(name)) : !filterNoState
  }
}
