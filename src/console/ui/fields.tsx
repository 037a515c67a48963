import type { VNode } from 'preact'
import { useId, useRef } from 'preact/hooks'
import { useWindowEvent } from '../hooks.ts'
import { Icon } from './icon.tsx'

interface Props {
  readonly label: string
  readonly value: string
  readonly onChange: (value: string) => void
  readonly placeholder?: string
}

const VERBATIM = { autocomplete: 'off', autocapitalize: 'off', spellcheck: false } as const

export function TextField(props: Props & { readonly size?: 'short' | 'grow'; readonly list?: string }): VNode {
  const { label, onChange, size = 'grow', ...rest } = props
  return (
    <label class={`field ${size}`}>
      <span>{label}</span>
      <input type="text" {...rest} {...VERBATIM} onInput={({ currentTarget }): void => onChange(currentTarget.value)} />
    </label>
  )
}

/** Grows with its text, within bounds. */
export function TextArea({ label, onChange, ...rest }: Props): VNode {
  const id = useId()
  const rows = Math.min(18, Math.max(3, rest.value.split('\n', 18).length + 1))
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        rows={rows}
        {...rest}
        {...VERBATIM}
        onInput={(event): void => onChange(event.currentTarget.value)}
      />
    </div>
  )
}

interface ChoiceProps extends Props {
  readonly options: readonly string[]
  /** Names the empty value. */
  readonly none?: string
  readonly disabled?: boolean
}

export function Choice(props: ChoiceProps): VNode {
  const { label, value, onChange, options, none, disabled = false } = props
  const id = useId()
  return (
    <div class="field choice">
      <label for={id}>{label}</label>
      <select
        id={id}
        disabled={disabled}
        value={value}
        onChange={({ currentTarget }): void => onChange(currentTarget.value)}
      >
        {none && <option value="">{none}</option>}
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    </div>
  )
}

/** The `/` key leads to the one that has `shortcut`, and the down arrow from it into the list below. */
export function Search({ label, value, onChange, shortcut }: Props & { readonly shortcut?: boolean }): VNode {
  const input = useRef<HTMLInputElement>(null)
  useWindowEvent('keydown', (event) => {
    if (!shortcut || event.key !== '/' || (event.target as Element).closest('input, textarea, select, dialog')) return
    event.preventDefault()
    input.current?.select()
  })
  function enterList(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown') return
    event.preventDefault()
    input.current?.closest('section')?.querySelector<HTMLElement>('.rows [tabindex="0"]')?.focus()
  }
  return (
    <div class="search">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        {...VERBATIM}
        onInput={({ currentTarget }): void => onChange(currentTarget.value)}
        onKeyDown={enterList}
      />
      {shortcut && !value && <kbd>/</kbd>}
    </div>
  )
}

/** A submit handler that keeps the browser on the page. */
export const submitting =
  (act: () => void) =>
  (event: Event): void => {
    event.preventDefault()
    act()
  }
