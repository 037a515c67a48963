import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { Refusal } from '../api/refusal.ts'
import { loadCatalog } from './api/catalog.ts'
import { Changes } from './changes/changes.tsx'
import { Contracts } from './contracts/contracts.tsx'
import { useLoaded } from './hooks.ts'
import { Messages } from './messages/messages.tsx'
import { ReadOnly } from './read-only.ts'
import { Releases } from './releases/releases.tsx'
import { href, useRoute } from './route.ts'
import { DefaultRunNotice } from './runs/default-run.tsx'
import { Runs } from './runs/runs.tsx'
import { Scenarios } from './scenarios/scenarios.tsx'
import { SignIn } from './sign-in.tsx'
import { TopBar, VIEWS } from './top-bar.tsx'
import { Traffic } from './traffic/traffic.tsx'
import { Try } from './try/try.tsx'
import { Empty, Failure, Notice, Pending } from './ui/notice.tsx'
import type { ViewProps } from './view-props.ts'

export function App(): VNode {
  const route = useRoute()
  const branch = route.query.branch ?? ''
  const loaded = useLoaded(() => loadCatalog(branch), [branch])
  const { value: catalog, error, reload } = loaded
  useEffect(() => {
    document.title = [VIEWS.get(route.view), 'pacthost'].filter(Boolean).join(' · ')
  }, [route.view])

  if (error instanceof Refusal && error.status === 401) return <SignIn onToken={reload} />
  return (
    <div class="app">
      <TopBar route={route} catalog={catalog} reloadCatalog={reload} />
      {catalog && error && <Failure error={error} retry={reload} />}
      {catalog?.staleness && <Notice tone="warn">{catalog.staleness}</Notice>}
      <ReadOnly.Provider value={catalog?.readOnly ?? false}>
        {catalog && <DefaultRunNotice revision={catalog} />}
        <main>
          {catalog ? <View route={route} catalog={catalog} reloadCatalog={reload} /> : <Pending {...loaded} />}
        </main>
      </ReadOnly.Provider>
    </div>
  )
}

function View(props: ViewProps): VNode {
  switch (props.route.view) {
    case 'contracts':
      return <Contracts {...props} />
    case 'traffic':
      return <Traffic {...props} />
    case 'try':
      return <Try {...props} />
    case 'runs':
      return <Runs {...props} />
    case 'changes':
      return <Changes {...props} />
    case 'releases':
      return <Releases {...props} />
    case 'scenarios':
      return <Scenarios {...props} />
    case 'messages':
      return <Messages {...props} />
    default:
      return (
        <Empty title="The console has no such view">
          <a href={href(['contracts'])}>See the contracts</a>
        </Empty>
      )
  }
}
