import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Remark } from '../../api/common.ts'
import type { PactFile } from '../../api/pacts.ts'
import type { Warnings } from '../../api/warnings.ts'
import { groupByKind, type WarningGroup } from '../../lint/report.ts'
import { Section } from '../ui/layout.tsx'
import { figure, figureOf } from '../words.ts'

const CONSEQUENCES = {
  broken: 'The file is not served.',
  'last-good': 'Its last good version is served.',
  served: 'The rest of the file is served.',
}

interface Props extends Warnings {
  readonly files: readonly PactFile[]
}

/** Errors, then a line for each kind of warning. Those that change no answer are folded away. */
export function Problems({ files, warnings, silenced }: Props): VNode | null {
  const errors = files.flatMap((file) => file.errors.map((remark) => ({ file, remark })))
  if (!errors.length && !warnings.length && !silenced) return null
  const groups = groupByKind(warnings)
  const serious = groups.filter(({ changesAnswer }) => changesAnswer)
  const harmless = groups.filter(({ changesAnswer }) => !changesAnswer)
  const harmlessCount = warnings.filter(({ changesAnswer }) => !changesAnswer).length
  const aside = (
    <span class="hint">
      {silenced
        ? `${figureOf(silenced, 'warning')} silenced`
        : warnings.length > 0 && (
            <>
              <code>--silence KIND</code> hides a kind
            </>
          )}
    </span>
  )
  return (
    <Section title="Problems" aside={aside}>
      {errors.length > 0 && (
        <FirstFew items={errors} atFirst={4}>
          {({ file, remark }): VNode => (
            <div class="notice bad">
              <strong>Error in {file.key}</strong>
              <span class="hint"> {CONSEQUENCES[file.status]}</span>
              <RemarkText {...remark} />
            </div>
          )}
        </FirstFew>
      )}
      {serious.length > 0 && <p class="hint">These can change an answer:</p>}
      {serious.length > 0 && <Kinds groups={serious} />}
      {harmless.length > 0 && (
        <details class="harmless">
          <summary class="hint">{figureOf(harmlessCount, 'warning')} that cannot change an answer</summary>
          <Kinds groups={harmless} />
        </details>
      )}
    </Section>
  )
}

function Kinds({ groups }: { readonly groups: readonly WarningGroup[] }): VNode {
  return (
    <div class="card kinds">
      {groups.map((group) => (
        <Kind key={group.kind} {...group} />
      ))}
    </div>
  )
}

function Kind({ kind, changesAnswer, explanation, warnings }: WarningGroup): VNode {
  const [isOpen, setOpen] = useState(false)
  return (
    <details onToggle={({ currentTarget }): void => setOpen(currentTarget.open)}>
      <summary>
        <span class={changesAnswer ? 'badge warn' : 'badge'}>{figure(warnings.length)}</span> <code>{kind}</code>{' '}
        <span class="hint">{explanation}</span>
      </summary>
      {isOpen && (
        <FirstFew items={warnings} atFirst={10}>
          {(warning): VNode => (
            <>
              <strong>{warning.file}</strong>
              <RemarkText {...warning} />
            </>
          )}
        </FirstFew>
      )}
    </details>
  )
}

interface FirstFewProps<Item> {
  readonly items: readonly Item[]
  readonly atFirst: number
  readonly children: (item: Item) => VNode
}

function FirstFew<Item>({ items, atFirst, children }: FirstFewProps<Item>): VNode {
  const [room, setRoom] = useState(atFirst)
  return (
    <ul class="problems">
      {items.slice(0, room).map((item, index) => (
        <li key={index}>{children(item)}</li>
      ))}
      {items.length > room && (
        <li>
          <button type="button" class="link" onClick={(): void => setRoom(room * 10)}>
            Show more of the {figure(items.length)}
          </button>
        </li>
      )}
    </ul>
  )
}

export function RemarkText({ place, message }: Remark): VNode {
  return (
    <p>
      {place && <code>{place}: </code>}
      {message}
    </p>
  )
}
