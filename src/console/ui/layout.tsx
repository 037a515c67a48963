import type { ComponentChildren, VNode } from 'preact'
import { useLayoutEffect } from 'preact/hooks'
import { figure } from '../words.ts'
import { Icon } from './icon.tsx'
import type { Tone } from './notice.tsx'

interface SplitProps {
  readonly list: VNode
  /** What is open beside the list. A narrow screen then shows it alone. */
  readonly open: string | undefined
  readonly back: { readonly href: string; readonly label: string }
  readonly children: ComponentChildren
}

/** A list, and beside it one of its items or an overview. */
export function Split({ list, open, back, children }: SplitProps): VNode {
  useLayoutEffect(() => {
    scrollTo(0, 0)
  }, [open])
  return (
    <div class={open ? 'split open' : 'split'}>
      <section class="list-pane">{list}</section>
      <div class="detail-pane" key={open}>
        <div class="page">
          {open && <BackLink {...back} />}
          {children}
        </div>
      </div>
    </div>
  )
}

export function BackLink({ href, label }: SplitProps['back']): VNode {
  return (
    <a class="back" href={href}>
      <Icon name="back" />
      {label}
    </a>
  )
}

interface SectionProps {
  readonly title: string
  readonly aside?: ComponentChildren
  readonly children: ComponentChildren
}

export function Section({ title, aside, children }: SectionProps): VNode {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  )
}

/** A tone colours a figure only when it is not zero. One that is undefined is not known yet. */
export function Figures({ of }: { readonly of: readonly (readonly [string, number | undefined, Tone?])[] }): VNode {
  return (
    <dl class="figures">
      {of.map(([name, count, tone]) => (
        <div key={name} class={count ? tone : undefined}>
          <dt>{name}</dt>
          <dd>{count === undefined ? '…' : figure(count)}</dd>
        </div>
      ))}
    </dl>
  )
}
