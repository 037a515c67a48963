import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { Icon } from './icon.tsx'

const MOST_SHOWN = 4_000

/** Text to take elsewhere. Where the browser withholds the clipboard, the button selects it. */
export function Copyable({ what, text }: { readonly what: string; readonly text: string }): VNode {
  const code = useRef<HTMLElement>(null)
  const [state, setState] = useState<'Copy' | 'Copied' | 'Selected'>('Copy')
  useEffect(() => {
    if (state === 'Selected' && code.current) getSelection()?.selectAllChildren(code.current)
    const timer = setTimeout(() => state === 'Copied' && setState('Copy'), 1_500)
    return (): void => clearTimeout(timer)
  }, [state])
  useEffect(() => setState('Copy'), [text])
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text)
      setState('Copied')
    } catch {
      setState('Selected')
    }
  }
  return (
    <div class="copyable">
      <code ref={code}>
        {text.length > MOST_SHOWN && state !== 'Selected' ? `${text.slice(0, MOST_SHOWN)}…` : text}
      </code>
      <button type="button" class="quiet" aria-label={`${state} ${what}`} aria-live="polite" onClick={copy}>
        <Icon name={state === 'Copy' ? 'copy' : 'done'} />
        {state}
      </button>
    </div>
  )
}
