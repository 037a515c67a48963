import type { VNode } from 'preact'
import { loadLedger } from '../api/ledger.ts'
import { useLoaded } from '../hooks.ts'
import { href } from '../route.ts'
import { Empty, Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { CanIDeploy } from './can-i-deploy.tsx'
import { Deliveries } from './deliveries.tsx'
import { Environments } from './environments.tsx'
import { NoEnvironments, NothingPublished } from './first-steps.tsx'
import { Matrix } from './matrix.tsx'

const TABS: ReadonlyMap<string, string> = new Map([
  ['matrix', 'Matrix'],
  ['environments', 'Environments'],
  ['can-i-deploy', 'Can I deploy?'],
  ['webhooks', 'Webhooks'],
])

export function Releases(props: ViewProps): VNode {
  const tab = props.route.item ?? 'matrix'
  if (!TABS.has(tab)) {
    return (
      <Empty title="The console has no such view">
        <a href={href(['releases'])}>See the matrix</a>
      </Empty>
    )
  }
  return (
    <div class="page releases">
      <nav class="tabs" aria-label="Releases">
        {[...TABS].map(([name, title]) => (
          <a key={name} href={href(['releases', name])} aria-current={name === tab ? 'page' : undefined}>
            {title}
          </a>
        ))}
      </nav>
      {tab === 'webhooks' ? <Deliveries {...props} /> : <FromLedger key={tab} tab={tab} {...props} />}
    </div>
  )
}

function FromLedger({ tab, route: { query }, catalog }: ViewProps & { readonly tab: string }): VNode {
  const loaded = useLoaded(loadLedger, [], catalog)
  const ledger = loaded.value
  // What could not be read again may no longer be true.
  if (!ledger || loaded.error) return <Pending {...loaded} />
  const hasEnvironments = ledger.environments.length > 0
  if (tab === 'environments')
    return hasEnvironments ? <Environments ledger={ledger} catalog={catalog} /> : <NoEnvironments />
  if (!ledger.applications.length) return <NothingPublished />
  if (tab === 'matrix') return <Matrix ledger={ledger} query={query} />
  return hasEnvironments ? <CanIDeploy ledger={ledger} query={query} /> : <NoEnvironments />
}
