import type { VNode } from 'preact'
import { admin } from '../api/admin.ts'
import { loadChanges, pathUnder } from '../api/history.ts'
import { useAction, useLoaded } from '../hooks.ts'
import { Dialog } from '../ui/dialog.tsx'
import { Failure, Pending } from '../ui/notice.tsx'
import { ChangeList } from './change-list.tsx'

interface Props {
  readonly fileKey: string
  readonly id: string
  readonly onRestored: () => void
  readonly onClose: () => void
}

/** Shows what restoring a version would change, and waits for a yes. */
export function ConfirmRestore({ fileKey, id, onRestored, onClose }: Props): VNode {
  const loaded = useLoaded(() => loadChanges(fileKey, { to: id }), [fileKey, id])
  const { run, busy, error } = useAction()
  async function restore(): Promise<void> {
    await admin('POST', pathUnder('history', fileKey), { restore: id })
    onRestored()
    onClose()
  }
  return (
    <Dialog title="Restore this version?" onClose={onClose}>
      <p>
        It will be stored as <code>{fileKey}</code>, for everyone who uses this mock. What it replaces is kept.
      </p>
      {loaded.value ? <ChangeList of={loaded.value} first={5} /> : <Pending {...loaded} />}
      <Failure error={error} />
      <div class="inline end">
        <button type="button" onClick={onClose}>
          Cancel
        </button>
        <button type="button" class="primary" disabled={busy} onClick={(): Promise<void> => run(restore)}>
          Restore
        </button>
      </div>
    </Dialog>
  )
}
