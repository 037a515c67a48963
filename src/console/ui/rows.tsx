import type { VNode } from 'preact'
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'

interface Props<Item> {
  readonly label: string
  readonly items: readonly Item[]
  readonly keyOf: (item: Item) => string
  /** In pixels. */
  readonly heightOf: (item: Item) => number
  /** The key of the item to bring into view. */
  readonly selected?: string | undefined
  /** The row's controls take `tabIndex`, so that the list is one stop for the Tab key. */
  readonly children: (item: Item, tabIndex: 0 | -1) => VNode
}

const MARGIN = 300
const MOVES: Readonly<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
}

/** A list of any length that renders only the rows in view. The arrow keys move through it. */
export function Rows<Item>({ label, items, keyOf, heightOf, selected, children }: Props<Item>): VNode {
  const frame = useRef<HTMLDivElement>(null)
  const [scrolled, setScrolled] = useState(0)
  const [focused, setFocused] = useState<string>()
  const moved = useRef(false)
  const { tops, indexes } = useMemo(() => {
    let top = 0
    const bottoms = items.map((item) => {
      top += heightOf(item)
      return top
    })
    return { tops: [0, ...bottoms], indexes: new Map(items.map((item, index) => [keyOf(item), index])) }
  }, [items])
  const topOf = (index: number): number => tops[index] ?? 0
  const active = indexes.get(focused ?? '') ?? indexes.get(selected ?? '') ?? 0

  useLayoutEffect(() => {
    const index = indexes.get(selected ?? '')
    const element = frame.current
    if (index === undefined || !element) return
    const { scrollTop, clientHeight } = element
    if (topOf(index + 1) <= scrollTop || topOf(index) >= scrollTop + clientHeight)
      element.scrollTop = topOf(index) - clientHeight / 3
  }, [selected, indexes.has(selected ?? '')])
  useLayoutEffect(() => {
    if (moved.current) frame.current?.querySelector<HTMLElement>('[tabindex="0"]')?.focus()
    moved.current = false
  })

  function move(event: KeyboardEvent): void {
    const item = items[Math.max(0, Math.min(items.length - 1, active + (MOVES[event.key] ?? Number.NaN)))]
    if (item === undefined) return
    event.preventDefault()
    moved.current = keyOf(item) !== focused
    setFocused(keyOf(item))
  }

  const from = Math.min(scrolled, Math.max(0, topOf(items.length) - innerHeight)) - MARGIN
  const first = Math.max(0, tops.findIndex((top) => top > from) - 1)
  const shown = new Set(items.length ? [active] : [])
  for (let at = first; at < items.length && topOf(at) < scrolled + innerHeight + MARGIN; at++) shown.add(at)
  return (
    <div class="rows" ref={frame} onScroll={({ currentTarget }): void => setScrolled(currentTarget.scrollTop)}>
      <ul aria-label={label} style={{ height: `${topOf(items.length)}px` }} onKeyDown={move}>
        {[...shown]
          .sort((a, b) => a - b)
          .map((index) => {
            const item = items[index] as Item
            return (
              <li
                key={keyOf(item)}
                aria-posinset={index + 1}
                aria-setsize={items.length}
                style={{ top: `${topOf(index)}px`, height: `${heightOf(item)}px` }}
                onFocusIn={(): void => setFocused(keyOf(item))}
              >
                {children(item, index === active ? 0 : -1)}
              </li>
            )
          })}
      </ul>
    </div>
  )
}
