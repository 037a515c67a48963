import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Version, Versions } from '../../api/history.ts'
import { admin } from '../api/admin.ts'
import { download, loadChanges, pathUnder } from '../api/history.ts'
import { useAction, useLoaded } from '../hooks.ts'
import { amend } from '../route.ts'
import { Icon } from '../ui/icon.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure, Notice, Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { figureOf } from '../words.ts'
import { ChangeList } from './change-list.tsx'
import { ConfirmRestore } from './restore.tsx'

const labelOf = ({ cause, time }: Version): string =>
  `${cause} ${new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })}`

interface ComparisonProps extends Props {
  readonly from: Version
  /** The versions that came after it. */
  readonly later: readonly Version[]
}

function Comparison({ fileKey, from, later, route, catalog }: ComparisonProps): VNode {
  const to = later.find(({ id }) => id === route.query.to)?.id
  const loaded = useLoaded(() => loadChanges(fileKey, { from: from.id, to }), [from.id, to], catalog)
  const choice = later.length > 0 && (
    <select
      aria-label="Compare with"
      value={to ?? ''}
      onChange={(event): void => amend({ to: event.currentTarget.value })}
    >
      <option value="">until now</option>
      {later.map((version) => (
        <option key={version.id} value={version.id}>
          until the one {labelOf(version)}
        </option>
      ))}
    </select>
  )
  return (
    <Section title="Changes since the chosen version" aside={choice}>
      {loaded.value && !loaded.error ? <ChangeList of={loaded.value} /> : <Pending {...loaded} />}
    </Section>
  )
}

interface Props extends ViewProps {
  readonly fileKey: string
  readonly days: number
}

export function FileHistory(props: Props): VNode {
  const { fileKey, days, route, catalog, reloadCatalog } = props
  const loaded = useLoaded(() => admin<Versions>('GET', pathUnder('history', fileKey)), [fileKey], catalog)
  const [restoring, setRestoring] = useState<Version>()
  const [restored, setRestored] = useState<Version>()
  const saving = useAction()
  if (!loaded.value || loaded.error) return <Pending {...loaded} />
  const { versions } = loaded.value
  const chosen = versions.find(({ id }) => id === route.query.from) ?? versions[0]

  function onRestored(): void {
    setRestored(restoring)
    reloadCatalog()
  }
  return (
    <>
      <header class="title">
        <div>
          <h1 class="code">{fileKey}</h1>
          <p class="hint">A version is kept for {days} days after it is replaced or deleted.</p>
        </div>
      </header>
      {restored && <Notice tone="good">Restored the version that was {labelOf(restored)}.</Notice>}
      <Failure error={saving.error} />
      <Section title="Earlier versions">
        {!chosen && <p class="vacant">This file has none.</p>}
        {chosen && (
          <ul class="card versions">
            {versions.map((version) => (
              <li key={version.id}>
                <label>
                  <input
                    type="radio"
                    name="version"
                    checked={version === chosen}
                    onChange={(): void => amend({ from: version.id })}
                  />
                  {labelOf(version)}
                </label>
                <span class="hint wide-only">{figureOf(version.size, 'byte')}</span>
                <button
                  type="button"
                  class="quiet"
                  title="Download this version"
                  onClick={(): Promise<void> => saving.run(() => download(fileKey, version.id))}
                >
                  <Icon name="download" />
                </button>
                {!catalog.readOnly && (
                  <button type="button" onClick={(): void => setRestoring(version)}>
                    Restore
                  </button>
                )}
              </li>
            ))}
          </ul>
        )}
      </Section>
      {chosen && <Comparison {...props} from={chosen} later={versions.slice(0, versions.indexOf(chosen))} />}
      {restoring && (
        <ConfirmRestore
          fileKey={fileKey}
          id={restoring.id}
          onRestored={onRestored}
          onClose={(): void => setRestoring(undefined)}
        />
      )}
    </>
  )
}
