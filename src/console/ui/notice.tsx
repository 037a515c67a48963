// What stands in for content, or above it: notices, failures, waiting and emptiness.

import type { ComponentChildren, VNode } from 'preact'
import { Refusal } from '../../api/refusal.ts'
import type { Loaded } from '../hooks.ts'

export type Tone = 'good' | 'warn' | 'bad' | 'plain'

export function Notice({ tone, children }: { readonly tone: Tone; readonly children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  )
}

export function Failure({ error, retry }: { readonly error?: Error; readonly retry?: () => void }): VNode | null {
  if (!error) return null
  return (
    <Notice tone="bad">
      {error instanceof Refusal && <strong>{error.title}. </strong>}
      {error.message}{' '}
      {retry && (
        <button type="button" class="link" onClick={retry}>
          Try again
        </button>
      )}
    </Notice>
  )
}

/** For a value that has not been loaded. */
export function Pending({ error, reload }: Loaded<unknown>): VNode {
  if (!error) return <p class="loading">Loading…</p>
  return (
    <div role="alert">
      <Empty title={error instanceof Refusal ? error.title : 'Something went wrong'}>
        <p>{error.message}</p>
        <button type="button" onClick={reload}>
          Try again
        </button>
      </Empty>
    </div>
  )
}

export function Empty({ title, children }: { readonly title: string; readonly children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  )
}
