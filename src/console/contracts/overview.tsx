import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type { Summary } from '../../api/interactions.ts'
import type { PactFile } from '../../api/pacts.ts'
import { MOCK_URL } from '../api/admin.ts'
import { pairOf } from '../api/catalog.ts'
import { Copyable } from '../ui/copy.tsx'
import { Icon } from '../ui/icon.tsx'
import { Figures, Section } from '../ui/layout.tsx'
import { Empty } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { Diagram } from './diagram.tsx'
import { Files } from './files.tsx'
import { Problems } from './problems.tsx'

interface Props extends ViewProps {
  readonly found: readonly Summary[]
  readonly pickFiles: () => void
}

export function Overview({ route: { query }, catalog, reloadCatalog, found, pickFiles }: Props): VNode {
  const { files, branch } = catalog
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
  if (!files.length) {
    return (
      <Empty title="No contracts yet">
        <p>
          Drop pact files on this page, or store them with <code>pacthost push</code>. They are served at once.
        </p>
        {upload}
      </Empty>
    )
  }
  const parties = (role: 'provider' | 'consumer'): number => new Set(files.flatMap((file) => file[role] ?? [])).size
  const sum = (count: (file: PactFile) => number): number => files.reduce((total, file) => total + count(file), 0)
  return (
    <>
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
          ['Warnings', sum(({ warnings }) => warnings.length), 'warn'],
        ]}
      />
      <Problems files={files} />
      <Diagram files={chosen} query={query} />
      <Files files={chosen} onDeleted={reloadCatalog} />
      <Section title="Base URL">
        <Copyable what="the base URL" text={MOCK_URL + (branch && `/__branch/${encodeURIComponent(branch)}`)} />
      </Section>
    </>
  )
}
