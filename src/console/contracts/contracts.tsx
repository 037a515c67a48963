import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type { Summary } from '../../api/interactions.ts'
import type { Query } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { href } from '../route.ts'
import { Split } from '../ui/layout.tsx'
import type { ViewProps } from '../view-props.ts'
import { byName, searched } from '../words.ts'
import { InteractionPage } from './interaction.tsx'
import { InteractionList } from './interaction-list.tsx'
import { Overview } from './overview.tsx'
import { Upload } from './upload.tsx'

const textOf = ({ method, path, status, description, consumer, provider, states, file, id }: Summary): string =>
  `${method} ${path} ${status} ${description} ${consumer} ${provider} ${states.join(' ')} ${file} ${id}`

/** The interactions that the query's search and parties leave, by provider and consumer. */
export function useFound({ interactions }: Catalog, { q = '', provider, consumer }: Query): readonly Summary[] {
  const sorted = useMemo(
    () => interactions.toSorted((a, b) => byName(a.provider, b.provider) || byName(a.consumer, b.consumer)),
    [interactions],
  )
  return useMemo(() => {
    const isChosen = (one: Summary): boolean =>
      (provider ?? one.provider) === one.provider && (consumer ?? one.consumer) === one.consumer
    return searched(sorted.filter(isChosen), q, textOf)
  }, [sorted, q, provider, consumer])
}

export function Contracts(props: ViewProps): VNode {
  const { route, catalog, reloadCatalog } = props
  const { environment, ...query } = route.query
  const found = useFound(catalog, query)
  return (
    <Upload catalog={catalog} onStored={reloadCatalog}>
      {(pickFiles): VNode => (
        <Split
          list={<InteractionList route={{ ...route, query }} found={found} total={catalog.interactions.length} />}
          open={route.item}
          back={{ href: href(['contracts'], query), label: 'Overview' }}
        >
          {route.item ? (
            <InteractionPage id={route.item} catalog={catalog} environment={environment} />
          ) : (
            <Overview {...props} found={found} pickFiles={pickFiles} />
          )}
        </Split>
      )}
    </Upload>
  )
}
