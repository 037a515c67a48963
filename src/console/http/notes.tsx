import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Sentence } from '../../api/interactions.ts'
import { figure } from '../words.ts'

const AT_FIRST = 12

export function Place({ part, path }: { readonly part: string; readonly path: string }): VNode {
  return (
    <span class="place">
      {part} {path && <code>{path}</code>}
    </span>
  )
}

/** Rules or generators, a sentence each. */
export function Notes({ label, notes }: { readonly label: string; readonly notes: readonly Sentence[] }): VNode | null {
  const [all, setAll] = useState(false)
  if (!notes.length) return null
  return (
    <div class="notes">
      <h3>{label}</h3>
      <ul aria-label={label}>
        {notes.slice(0, all ? undefined : AT_FIRST).map(({ part, path, text }) => (
          <li key={`${part} ${path} ${text}`}>
            <Place part={part} path={path} /> {text}
          </li>
        ))}
      </ul>
      {!all && notes.length > AT_FIRST && (
        <button type="button" class="link" onClick={(): void => setAll(true)}>
          Show all {figure(notes.length)}
        </button>
      )}
    </div>
  )
}
