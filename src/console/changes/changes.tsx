// The branches and the files that have a history, and beside them one of either.
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Branches, ChangedFiles } from '../../api/history.ts'
import { admin } from '../api/admin.ts'
import { loadChangedFiles } from '../api/history.ts'
import { useLoaded } from '../hooks.ts'
import { href } from '../route.ts'
import { Split } from '../ui/layout.tsx'
import { Empty, Failure, Pending } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import type { ViewProps } from '../view-props.ts'
import { dayAndTime, figureOf } from '../words.ts'
import { BranchPage } from './branch.tsx'
import { FileHistory } from './file-history.tsx'

interface Row {
  readonly kind: 'branch' | 'file'
  readonly name: string
  readonly note: string
}

const keyOf = ({ kind, name }: Row): string => `${kind}/${name}`

function rowsOf([{ branches }, { files }]: readonly [Branches, ChangedFiles]): Row[] {
  return [
    ...branches.map(({ name, files }): Row => ({ kind: 'branch', name, note: figureOf(files, 'file') })),
    ...files.map(
      ({ key, latest }): Row => ({ kind: 'file', name: key, note: `${latest.cause} ${dayAndTime(latest.time)}` }),
    ),
  ]
}

function List({ rows, open }: { readonly rows: readonly Row[]; readonly open: string | undefined }): VNode {
  if (!rows.length) return <Empty title="No branches, and no earlier versions" />
  return (
    <Rows label="Branches and changed files" items={rows} keyOf={keyOf} heightOf={(): number => 52} selected={open}>
      {(row, tabIndex): VNode => (
        <a
          class="row plain"
          href={href(['changes', row.kind, row.name])}
          tabIndex={tabIndex}
          aria-current={keyOf(row) === open}
        >
          <code class="cut" title={row.name}>
            {row.name}
          </code>
          <span class="badge">{row.kind}</span>
          <span class="second cut">{row.note}</span>
        </a>
      )}
    </Rows>
  )
}

export function Changes(props: ViewProps): VNode {
  const { item: kind, part: name } = props.route
  const [pages, setPages] = useState(1)
  const load = async (): Promise<{ rows: Row[]; history: ChangedFiles }> => {
    const both = await Promise.all([admin<Branches>('GET', '/branches'), loadChangedFiles(pages)])
    return { rows: rowsOf(both), history: both[1] }
  }
  const loaded = useLoaded(load, [pages], props.catalog)
  if (!loaded.value) return <Pending {...loaded} />
  const { rows, history } = loaded.value
  const open = name && `${kind}/${name}`
  const list = (
    <>
      <Failure error={loaded.error} retry={loaded.reload} />
      <List rows={rows} open={open} />
      {history.next && (
        <footer>
          <button type="button" onClick={(): void => setPages(pages * 2)}>
            Show earlier changes
          </button>
        </footer>
      )}
    </>
  )
  return (
    <Split list={list} open={open} back={{ href: href(['changes']), label: 'Changes' }}>
      {name && kind === 'branch' && <BranchPage {...props} name={name} />}
      {name && kind !== 'branch' && <FileHistory {...props} fileKey={name} days={history.days} />}
      {!name && (
        <Empty title="Changes">
          <p>
            Choose a branch to see how it differs from the main pacts, or a file to compare and restore its versions.
          </p>
          <p>Whatever is replaced or deleted through pacthost is kept for {history.days} days.</p>
        </Empty>
      )}
    </Split>
  )
}
