import type { VNode } from 'preact'
import type { ViewProps } from '../view-props.ts'
import { RunPage } from './run.tsx'
import { RunIndex } from './run-index.tsx'

export function Runs({ route: { item, part, query }, catalog }: ViewProps): VNode {
  if (!item) return <RunIndex catalog={catalog} />
  return <RunPage key={item} id={item} entryId={part} query={query} catalog={catalog} />
}
