import type { VNode } from 'preact'
import { useContext, useState } from 'preact/hooks'
import type { PactFile } from '../../api/pacts.ts'
import { request } from '../api/admin.ts'
import { filePath } from '../api/catalog.ts'
import { download } from '../api/history.ts'
import { useAction } from '../hooks.ts'
import { ReadOnly } from '../read-only.ts'
import { href } from '../route.ts'
import { Parties } from '../ui/badges.tsx'
import { ConfirmDelete } from '../ui/dialog.tsx'
import { Icon } from '../ui/icon.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { figureOf } from '../words.ts'

const contentsOf = ({ interactions, messages }: PactFile): string =>
  [interactions && figureOf(interactions, 'interaction'), messages && figureOf(messages, 'message')]
    .filter(Boolean)
    .join(', ') || 'nothing served'

interface Props {
  readonly files: readonly PactFile[]
  readonly onDeleted: () => void
}

export function Files({ files, onDeleted }: Props): VNode | null {
  const [doomed, setDoomed] = useState<PactFile>()
  const readOnly = useContext(ReadOnly)
  const saving = useAction()
  if (!files.length) return null
  return (
    <Section title="Files" aside={<span class="hint">{figureOf(files.length, 'file')}</span>}>
      <Failure error={saving.error} />
      <div class="card bounded">
        <Rows label="Files" items={files} keyOf={({ key }): string => key} heightOf={(): number => 36}>
          {(file, tabIndex): VNode => (
            <div class="entry">
              <code class="cut" title={file.key}>
                {file.key}
              </code>
              {file.isDocument && <span class="badge">OpenAPI</span>}
              {file.errors.length > 0 && <span class="badge bad">{figureOf(file.errors.length, 'error')}</span>}
              {file.warnings.length > 0 && <span class="badge warn">{figureOf(file.warnings.length, 'warning')}</span>}
              <span class="hint cut trailing wide-only">
                {file.provider !== null && (
                  <Parties consumer={file.consumer ?? ''} provider={file.provider} fromDocument={file.isDocument} />
                )}
                {file.provider !== null && ' · '}
                {contentsOf(file)}
              </span>
              <span class="actions">
                <a
                  class="button quiet"
                  tabIndex={tabIndex}
                  title={`History of ${file.key}`}
                  href={href(['changes', 'file', file.key])}
                >
                  <Icon name="history" />
                </a>
                <button
                  type="button"
                  class="quiet"
                  tabIndex={tabIndex}
                  title={`Download ${file.key}`}
                  onClick={(): Promise<void> => saving.run(() => download(file.key))}
                >
                  <Icon name="download" />
                </button>
                {!readOnly && (
                  <button
                    type="button"
                    class="quiet"
                    tabIndex={tabIndex}
                    title={`Delete ${file.key}`}
                    onClick={(): void => setDoomed(file)}
                  >
                    <Icon name="delete" />
                  </button>
                )}
              </span>
            </div>
          )}
        </Rows>
      </div>
      {doomed && (
        <ConfirmDelete
          title="Delete this file?"
          onClose={(): void => setDoomed(undefined)}
          onDelete={(): Promise<void> => request('DELETE', filePath(doomed.key)).then(onDeleted)}
        >
          <code>{doomed.key}</code> ({contentsOf(doomed)}) will be removed from the store, for everyone who uses this
          mock{doomed.branch ? ' on this branch' : ' on any branch'}. It can be restored under Changes.
        </ConfirmDelete>
      )}
    </Section>
  )
}
