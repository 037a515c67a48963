import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import type { Summary } from '../../api/interactions.ts'
import type { Fault } from '../../api/runs.ts'
import { useAction } from '../hooks.ts'
import { Dialog } from '../ui/dialog.tsx'
import { submitting, TextField } from '../ui/fields.tsx'
import { Failure } from '../ui/notice.tsx'
import { searched } from '../words.ts'

interface Props {
  readonly interactions: readonly Summary[]
  readonly onAdd: (fault: Fault) => Promise<void>
  readonly onClose: () => void
}

const NUMBERS = [
  ['status', 'Status', 'unchanged'],
  ['retryAfterSeconds', 'Retry-After (s)', 'none'],
  ['delayMilliseconds', 'Delay (ms)', 'none'],
  ['times', 'Times', 'always'],
] as const
const MOST_SUGGESTIONS = 50

export function FaultForm({ interactions, onAdd, onClose }: Props): VNode {
  const list = useId()
  const [subject, setSubject] = useState('')
  const [typed, setTyped] = useState<Readonly<Record<string, string>>>({ status: '503' })
  const adding = useAction()
  const suggested = searched(interactions, subject, ({ description }) => description).slice(0, MOST_SUGGESTIONS)

  async function add(): Promise<void> {
    if (!subject) throw new Error('Name an interaction or a path. The path /* stands for every request.')
    const numbers = NUMBERS.flatMap(([name, label]) => {
      const text = typed[name]?.trim() ?? ''
      if (!/^\d{0,9}$/.test(text)) throw new Error(`${label} must be a whole number.`)
      return text ? [[name, Number(text)]] : []
    })
    await onAdd({ [subject.startsWith('/') ? 'path' : 'interaction']: subject, ...Object.fromEntries(numbers) })
    onClose()
  }
  return (
    <Dialog title="Add a fault" onClose={onClose}>
      <form class="stack" onSubmit={submitting(() => adding.run(add))}>
        <TextField
          label="Interaction or path"
          placeholder="a description, or /users/*"
          list={list}
          value={subject}
          onChange={setSubject}
        />
        <datalist id={list}>
          {[...new Set(suggested.map(({ description }) => description))].map((description) => (
            <option key={description} value={description} />
          ))}
        </datalist>
        <div class="inline">
          {NUMBERS.map(([name, label, placeholder]) => (
            <TextField
              key={name}
              label={label}
              size="short"
              placeholder={placeholder}
              value={typed[name] ?? ''}
              onChange={(text): void => setTyped((old) => ({ ...old, [name]: text }))}
            />
          ))}
        </div>
        <p class="hint">Changing the faults restarts the counts of all of them.</p>
        <Failure error={adding.error} />
        <div class="inline end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={adding.busy}>
            Add
          </button>
        </div>
      </form>
    </Dialog>
  )
}
