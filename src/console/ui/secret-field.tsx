import type { VNode } from 'preact'
import { useEffect, useId, useRef, useState } from 'preact/hooks'

interface Props {
  readonly label: string
  readonly action: string
  readonly onSecret: (secret: string) => void
}

/**
 * Neither a form nor a password field: a browser would offer to save the secret,
 * and then fill it into any mocked page of this origin.
 */
export function SecretField({ label, action, onSecret }: Props): VNode {
  const id = useId()
  const input = useRef<HTMLInputElement>(null)
  const [unfit, setUnfit] = useState(false)
  useEffect(() => input.current?.focus(), [])
  function submit(): void {
    const secret = input.current?.value.trim() ?? ''
    const fits = /^[ -~]+$/.test(secret)
    setUnfit(!fits)
    if (input.current) input.current.value = ''
    if (fits) onSecret(secret)
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="inline nowrap">
        <input
          id={id}
          ref={input}
          class="secret grow"
          type="text"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          data-1p-ignore
          data-lpignore="true"
          data-bwignore
          onKeyDown={({ key }): void => {
            if (key === 'Enter') submit()
          }}
        />
        <button type="button" class="primary" onClick={submit}>
          {action}
        </button>
      </div>
      {unfit && <span role="alert">Enter it in printable ASCII characters.</span>}
    </div>
  )
}
