import type { ComponentChildren, VNode } from 'preact'

interface Props {
  readonly label: string
  readonly columns: readonly string[]
  readonly children: ComponentChildren
}

/** On a narrow screen the cells of a row stand under each other. */
export function Table({ label, columns, children }: Props): VNode {
  return (
    <table class="card records" aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  )
}

interface PagerProps {
  readonly cursor: string | undefined
  readonly next: string | null
  readonly linkTo: (cursor: string) => string
}

/** Each page has a link, so the browser's Back gives the one before. */
export function Pager({ cursor, next, linkTo }: PagerProps): VNode | null {
  if (!cursor && !next) return null
  return (
    <div class="inline end">
      {cursor && (
        <a class="button" href={linkTo('')}>
          First page
        </a>
      )}
      {next && (
        <a class="button" href={linkTo(next)} onClick={(): void => scrollTo(0, 0)}>
          Next page
        </a>
      )}
    </div>
  )
}
