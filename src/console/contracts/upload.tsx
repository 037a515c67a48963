// Stores files that are dropped on the page or picked. One that would replace another waits for a yes.

import type { VNode } from 'preact'
import { useRef, useState } from 'preact/hooks'
import type { Catalog } from '../api/catalog.ts'
import { ChangeList } from '../changes/change-list.tsx'
import { aimed, checkAll, sent, started, type Transfer } from '../changes/transfers.ts'
import { useWindowEvent } from '../hooks.ts'
import { Dialog } from '../ui/dialog.tsx'
import { Choice } from '../ui/fields.tsx'
import type { Tone } from '../ui/notice.tsx'
import { RemarkText } from './problems.tsx'

const STATES = {
  checking: ['plain', 'Checking…'],
  new: ['plain', 'New'],
  separate: ['warn', 'Would be a second file'],
  exists: ['warn', 'Already in the store'],
  sending: ['plain', 'Sending…'],
  created: ['good', 'Added'],
  updated: ['good', 'Replaced'],
  unchanged: ['plain', 'Unchanged'],
  refused: ['bad', 'Not stored'],
} satisfies Record<Transfer['state'], [Tone, string]>

const MOST_REMARKS = 5

const isWaiting = ({ state }: Transfer): boolean => state === 'exists' || state === 'separate'

function TransferRow({
  transfer,
  onAim,
}: {
  readonly transfer: Transfer
  readonly onAim: (key: string) => void
}): VNode {
  const { key, keys, state, changes, remarks } = transfer
  const [tone, words] = STATES[state]
  return (
    <li>
      <code>{key}</code> <span class={`badge ${tone}`}>{words}</span>
      {keys.length > 1 && (isWaiting(transfer) || state === 'refused') && (
        <Choice label="Store as" options={keys} value={key} onChange={onAim} />
      )}
      {changes && state !== 'unchanged' && <ChangeList of={changes} first={3} />}
      {remarks.slice(0, MOST_REMARKS).map((remark) => (
        <RemarkText key={remark.place} {...remark} />
      ))}
    </li>
  )
}

interface Props {
  readonly catalog: Catalog
  readonly onStored: () => void
  readonly children: (pickFiles: () => void) => VNode
}

export function Upload({ catalog, onStored, children }: Props): VNode {
  const { branch, readOnly } = catalog
  const picker = useRef<HTMLInputElement>(null)
  const [dragging, setDragging] = useState(false)
  const [transfers, setTransfers] = useState<readonly Transfer[]>([])
  const show = (next: Transfer): void => setTransfers((all) => all.map((one) => (one.file === next.file ? next : one)))

  async function send(queue: readonly Transfer[]): Promise<void> {
    for (const transfer of queue) show({ ...transfer, state: 'sending' })
    for (const transfer of queue) show(await sent(transfer))
    onStored()
  }
  async function take(files: FileList | null | undefined): Promise<void> {
    const all = [...(files ?? [])].map((file) => started(file, catalog))
    setTransfers(all)
    const checked = await checkAll(all, catalog)
    for (const transfer of checked) show(transfer)
    const fresh = checked.filter(({ state }) => state === 'new')
    if (fresh.length && !readOnly) await send(fresh)
  }

  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false
  useWindowEvent('dragover', (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    setDragging(true)
  })
  useWindowEvent('dragleave', ({ relatedTarget }) => relatedTarget || setDragging(false))
  useWindowEvent('drop', (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    setDragging(false)
    take(event.dataTransfer?.files)
  })

  const waiting = transfers.filter(isWaiting)
  const verb = waiting.every(({ state }) => state === 'exists') ? 'Replace' : 'Store'
  const place = branch ? `the branch ${branch}` : 'the main pacts'
  const close = (): void => setTransfers([])
  return (
    <>
      {children(() => picker.current?.click())}
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }): void => {
          take(currentTarget.files)
          currentTarget.value = ''
        }}
      />
      {dragging && <div class="drop">{readOnly ? 'Drop to see what would change' : `Drop to store in ${place}`}</div>}
      {transfers.length > 0 && (
        <Dialog title="Upload" onClose={close}>
          <ul class="transfers" aria-live="polite">
            {transfers.map((transfer, index) => (
              <TransferRow
                key={index}
                transfer={transfer}
                onAim={(key): Promise<void> => aimed(transfer, key, catalog).then(show)}
              />
            ))}
          </ul>
          {readOnly && <p class="hint">The read token only shows what these files would change.</p>}
          <div class="inline end">
            <button type="button" onClick={close}>
              Close
            </button>
            {waiting.length > 0 && !readOnly && (
              <button type="button" class="primary" onClick={(): Promise<void> => send(waiting)}>
                {verb} {waiting.length > 1 ? `${waiting.length} files` : 'the file'}
              </button>
            )}
          </div>
        </Dialog>
      )}
    </>
  )
}
