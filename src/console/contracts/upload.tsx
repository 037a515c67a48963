// Stores files that are dropped on the page or picked. One that would replace another waits for a yes.

import type { VNode } from 'preact'
import { useRef, useState } from 'preact/hooks'
import type { Remark } from '../../api/common.ts'
import type { StoredPact } from '../../api/pacts.ts'
import { branchPrefix } from '../../storage/branch.ts'
import { admin } from '../api/admin.ts'
import { type Catalog, filePath } from '../api/catalog.ts'
import { useWindowEvent } from '../hooks.ts'
import { Dialog } from '../ui/dialog.tsx'
import type { Tone } from '../ui/notice.tsx'
import { RemarkText } from './problems.tsx'

interface Transfer {
  readonly key: string
  readonly file: File
  readonly state: keyof typeof STATES
  readonly remarks: readonly Remark[]
}

const STATES = {
  exists: ['warn', 'Already in the store'],
  sending: ['plain', 'Sending…'],
  created: ['good', 'Added'],
  updated: ['good', 'Replaced'],
  unchanged: ['plain', 'Unchanged'],
  refused: ['bad', 'Not stored'],
} satisfies Record<string, [Tone, string]>

const MOST_REMARKS = 5

async function sent(transfer: Transfer): Promise<Transfer> {
  try {
    const { change, warnings } = await admin<StoredPact>('PUT', filePath(transfer.key), transfer.file)
    return { ...transfer, state: change as Transfer['state'], remarks: warnings }
  } catch (error) {
    return { ...transfer, state: 'refused', remarks: [{ place: '', message: (error as Error).message }] }
  }
}

interface Props {
  readonly catalog: Catalog
  readonly onStored: () => void
  readonly children: (pickFiles: () => void) => VNode
}

export function Upload({ catalog: { branch, stored }, onStored, children }: Props): VNode {
  const picker = useRef<HTMLInputElement>(null)
  const [dragging, setDragging] = useState(false)
  const [transfers, setTransfers] = useState<readonly Transfer[]>([])
  const show = (next: Transfer): void => setTransfers((all) => all.map((one) => (one.file === next.file ? next : one)))

  async function send(queue: readonly Transfer[]): Promise<void> {
    for (const transfer of queue) show({ ...transfer, state: 'sending' })
    for (const transfer of queue) show(await sent(transfer))
    onStored()
  }
  function take(files: FileList | null | undefined): void {
    const taken = new Set(stored.map(({ key }) => key))
    const all = [...(files ?? [])].map((file): Transfer => {
      const key = (branch && branchPrefix(branch)) + file.name
      const state = taken.has(key) ? 'exists' : 'sending'
      taken.add(key)
      return { key, file, state, remarks: [] }
    })
    setTransfers(all)
    send(all.filter(({ state }) => state === 'sending'))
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

  const waiting = transfers.filter(({ state }) => state === 'exists')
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
      {dragging && <div class="drop">Drop to store in {branch ? `the branch ${branch}` : 'the main pacts'}</div>}
      {transfers.length > 0 && (
        <Dialog title="Upload" onClose={close}>
          <ul class="transfers" aria-live="polite">
            {transfers.map(({ key, state, remarks }) => (
              <li key={key}>
                <code>{key}</code> <span class={`badge ${STATES[state][0]}`}>{STATES[state][1]}</span>
                {remarks.slice(0, MOST_REMARKS).map((remark) => (
                  <RemarkText key={remark.place} {...remark} />
                ))}
              </li>
            ))}
          </ul>
          <div class="inline end">
            <button type="button" onClick={close}>
              Close
            </button>
            {waiting.length > 0 && (
              <button type="button" class="primary" onClick={(): Promise<void> => send(waiting)}>
                Replace {waiting.length > 1 ? `${waiting.length} files` : 'the file'}
              </button>
            )}
          </div>
        </Dialog>
      )}
    </>
  )
}
