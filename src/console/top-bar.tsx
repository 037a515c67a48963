import type { VNode } from 'preact'
import { admin } from './api/admin.ts'
import type { Catalog } from './api/catalog.ts'
import { secrets } from './api/secrets.ts'
import { useAction } from './hooks.ts'
import { go, href, type Route } from './route.ts'
import { Choice } from './ui/fields.tsx'
import { Icon } from './ui/icon.tsx'
import { Failure } from './ui/notice.tsx'
import { distinct, figureOf } from './words.ts'

export const VIEWS: ReadonlyMap<string, string> = new Map([
  ['contracts', 'Contracts'],
  ['traffic', 'Traffic'],
  ['try', 'Try'],
  ['runs', 'Runs'],
  ['messages', 'Messages'],
  ['scenarios', 'Scenarios'],
  ['changes', 'Changes'],
  ['releases', 'Releases'],
])

interface Props {
  readonly route: Route
  readonly catalog: Catalog | undefined
  readonly reloadCatalog: () => void
}

export function TopBar({ route, catalog, reloadCatalog }: Props): VNode {
  const check = useAction()
  const { branch = '' } = route.query
  const branches = distinct([...(catalog?.branches ?? []), branch || null])
  const faulty = catalog?.files.filter(({ errors }) => errors.length).length ?? 0
  // The read token may not make the mock check its store, which it does by itself within seconds.
  const checkStore = async (): Promise<unknown> => catalog?.readOnly || admin('POST', '/reload')
  const hasScenarios = catalog?.interactions.some(({ scenario }) => scenario !== undefined)
  const views = [...VIEWS].filter(([view]) => view !== 'scenarios' || hasScenarios)
  const switchTo = (name: string): void =>
    go(href([route.view, route.item, route.part], { ...route.query, branch: name }))
  return (
    <>
      <header class="top-bar">
        <a class="brand" href={href(['contracts'])}>
          <Icon name="brand" />
          pacthost
        </a>
        <nav aria-label="Views">
          {views.map(([view, title]) => (
            <a key={view} href={href([view])} aria-current={view === route.view ? 'page' : undefined}>
              {title}
              {view === 'contracts' && faulty > 0 && (
                <span class="badge bad" title={`${figureOf(faulty, 'file')} with errors`}>
                  {faulty}
                </span>
              )}
            </a>
          ))}
        </nav>
        <div class="tools">
          {catalog?.readOnly && <span class="badge">Read only</span>}
          {branches.length > 0 && (
            <Choice label="Branch" none="main pacts" options={branches} value={branch} onChange={switchTo} />
          )}
          <button
            type="button"
            class="quiet"
            title="Check the store now"
            aria-busy={check.busy}
            onClick={(): Promise<void> => check.run(() => checkStore().finally(reloadCatalog))}
          >
            <Icon name="reload" />
            <span class="wide-only">Reload</span>
          </button>
          {(secrets.adminToken || secrets.accessKey) && (
            <button
              type="button"
              class="quiet"
              title="Forget the token and the key"
              onClick={(): void => location.reload()}
            >
              <Icon name="lock" />
              <span class="wide-only">Lock</span>
            </button>
          )}
        </div>
      </header>
      <Failure error={check.error} />
    </>
  )
}
