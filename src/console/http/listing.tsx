import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Mismatch } from '../../api/common.ts'
import { figureOf } from '../words.ts'
import { concerns, type Line } from './lines.ts'

interface Props {
  readonly head: readonly Line[]
  readonly body: readonly Line[]
  /** The lines that these concern are marked. */
  readonly mismatches?: readonly Mismatch[]
  /** Whether a header is shown only on request. */
  readonly isMinor?: (name: string) => boolean
}

const LINES_AT_FIRST = 200
const LONGEST_LINE = 2_000

/** A request, a response or a message, always as text. */
export function Listing({ head, body, mismatches = [], isMinor }: Props): VNode {
  const [unfolded, setUnfolded] = useState(false)
  const shown = head.filter(({ part, path = '' }) => unfolded || part !== 'header' || !isMinor?.(path))
  const [room, setRoom] = useState(LINES_AT_FIRST)
  const isMarked = (line: Line): boolean => mismatches.some((mismatch) => concerns(mismatch, line))
  const render = (line: Line, at: number): VNode => <ListedLine key={at} line={line} marked={isMarked(line)} />
  return (
    <div class="listing">
      {head.length > 0 && (
        <div class="lines">
          {shown.length < head.length && (
            <button type="button" class="link unfold" onClick={(): void => setUnfolded(true)}>
              {figureOf(head.length - shown.length, 'more header')}
            </button>
          )}
          {shown.map(render)}
        </div>
      )}
      {body.length > 0 && (
        <div class="lines">
          {body.slice(0, room).map(render)}
          {body.length > room && (
            <button type="button" class="link" onClick={(): void => setRoom(room * 5)}>
              {figureOf(body.length - room, 'more line')}
            </button>
          )}
        </div>
      )}
    </div>
  )
}

function ListedLine({ line, marked }: { readonly line: Line; readonly marked: boolean }): VNode {
  const { part, depth = 0, name, value, kind, end } = line
  const [whole, setWhole] = useState(false)
  const hidden = whole ? 0 : Math.max(0, value.length - LONGEST_LINE)
  const Tag = marked ? 'mark' : 'div'
  return (
    <Tag class={`line ${part}`}>
      {'  '.repeat(depth)}
      {name && <span class="name">{name}</span>}
      <span class={kind}>{hidden ? value.slice(0, LONGEST_LINE) : value}</span>
      {hidden > 0 && (
        <button type="button" class="link" onClick={(): void => setWhole(true)}>
          {figureOf(hidden, 'more character')}
        </button>
      )}
      {end}
    </Tag>
  )
}
