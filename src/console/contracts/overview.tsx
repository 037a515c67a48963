import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type { Summary } from '../../api/interactions.ts'
import type { PactFile } from '../../api/pacts.ts'
import type { Warnings } from '../../api/warnings.ts'
import { groupBy } from '../../base/groups.ts'
import { admin } from '../api/admin.ts'
import { pairOf } from '../api/catalog.ts'
import { loadChecks } from '../api/ledger.ts'
import { useLoaded } from '../hooks.ts'
import { Icon } from '../ui/icon.tsx'
import { Figures } from '../ui/layout.tsx'
import { Empty, Failure } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { Diagram } from './diagram.tsx'
import { Files } from './files.tsx'
import { Lead } from './lead.tsx'
import { Problems } from './problems.tsx'

interface Props extends ViewProps {
  readonly found: readonly Summary[]
  readonly pickFiles: () => void
}

/** The warnings of these files, and the files with those in place of their own, which are neither all nor silenced. */
function withWarnings(
  files: readonly PactFile[],
  all: Warnings['warnings'] = [],
): { files: PactFile[]; warnings: Warnings['warnings'] } {
  const keys = new Set(files.map(({ key }) => key))
  const byFile = groupBy(all, ({ file }) => file)
  return {
    files: files.map((file) => ({ ...file, warnings: byFile.get(file.key) ?? [] })),
    warnings: all.filter(({ file }) => keys.has(file)),
  }
}

export function Overview({ route: { query }, catalog, reloadCatalog, found, pickFiles }: Props): VNode {
  const { branch } = catalog
  const checked = useLoaded(() => admin<Warnings>('GET', '/warnings'), [], catalog)
  const verified = useLoaded(() => loadChecks(branch), [branch], catalog)
  const { files, warnings } = useMemo(
    () => withWarnings(catalog.files, checked.value?.warnings),
    [catalog, checked.value],
  )
  const { q, provider, consumer } = query
  const chosen = useMemo(() => {
    const pairs = new Set(q ? found.map(pairOf) : [])
    return files
      .filter((file) => (provider ?? file.provider) === file.provider && (consumer ?? file.consumer) === file.consumer)
      .filter((file) => !q || pairs.has(pairOf(file)) || file.key.includes(q))
  }, [files, found, q, provider, consumer])
  const upload = (
    <button type="button" class="primary" onClick={pickFiles}>
      <Icon name="upload" />
      Upload
    </button>
  )
  const lead = <Lead branch={branch} provider={provider} />
  if (!files.length) {
    return (
      <>
        {lead}
        <Empty title="No contracts yet">
          <p>
            Drop pact files on this page, or store them with <code>pacthost push</code>. They are served at once.
          </p>
          {upload}
        </Empty>
      </>
    )
  }
  const parties = (role: 'provider' | 'consumer'): number =>
    new Set(files.flatMap((file) => (role === 'consumer' && file.isDocument ? [] : (file[role] ?? [])))).size
  const sum = (count: (file: PactFile) => number): number => files.reduce((total, file) => total + count(file), 0)
  return (
    <>
      {lead}
      <header class="title">
        <div>
          <h1>{branch ? `Contracts on ${branch}` : 'Contracts'}</h1>
          <p class="hint">Drop files on this page to store them{branch && ' in this branch'}.</p>
        </div>
        {upload}
      </header>
      <Figures
        of={[
          ['Providers', parties('provider')],
          ['Consumers', parties('consumer')],
          ['Interactions', catalog.interactions.length],
          ['Messages', sum(({ messages }) => messages)],
          ['Errors', sum(({ errors }) => errors.length), 'bad'],
          ['Warnings', checked.value && warnings.length, 'warn'],
        ]}
      />
      <Failure error={checked.error} retry={checked.reload} />
      <Problems files={files} warnings={warnings} silenced={checked.value?.silenced ?? 0} />
      <Diagram files={chosen} query={query} verified={verified} />
      <Files files={chosen} onDeleted={reloadCatalog} />
    </>
  )
}
