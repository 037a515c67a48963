import type { ComponentChildren, VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { useAction } from '../hooks.ts'
import { Failure } from './notice.tsx'

interface Props {
  readonly title: string
  readonly onClose: () => void
  readonly children: ComponentChildren
}

/** Modal for as long as it is rendered. */
export function Dialog({ title, onClose, children }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null
    dialog.current?.showModal()
    return (): void => queueMicrotask(() => opener?.focus())
  }, [])
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <div class="stack">
        <h2>{title}</h2>
        {children}
      </div>
    </dialog>
  )
}

export function ConfirmDelete({ onDelete, ...props }: Props & { readonly onDelete: () => Promise<void> }): VNode {
  const { run, busy, error } = useAction()
  return (
    <Dialog {...props}>
      <p>{props.children}</p>
      <Failure error={error} />
      <div class="inline end">
        <button type="button" onClick={props.onClose}>
          Cancel
        </button>
        <button
          type="button"
          class="danger"
          disabled={busy}
          onClick={(): Promise<void> => run(() => onDelete().then(props.onClose))}
        >
          Delete
        </button>
      </div>
    </Dialog>
  )
}
