import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Branch } from '../../api/history.ts'
import { admin } from '../api/admin.ts'
import { branchPath, deleteBranch } from '../api/history.ts'
import { useLoaded } from '../hooks.ts'
import { go, href } from '../route.ts'
import { ConfirmDelete } from '../ui/dialog.tsx'
import { Icon } from '../ui/icon.tsx'
import { Section } from '../ui/layout.tsx'
import { Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { figureOf } from '../words.ts'
import { ChangeList } from './change-list.tsx'

export function BranchPage({ name, catalog, reloadCatalog }: ViewProps & { readonly name: string }): VNode {
  const loaded = useLoaded(() => admin<Branch>('GET', branchPath(name)), [name], catalog)
  const [isAsking, setAsking] = useState(false)
  const branch = loaded.value
  if (!branch || loaded.error) return <Pending {...loaded} />
  const files = figureOf(branch.files.length, 'file')

  async function remove(): Promise<void> {
    await deleteBranch(name)
    go(href(['changes'], catalog.branch === name ? { branch: '' } : {}))
    reloadCatalog()
  }
  return (
    <>
      <header class="title">
        <div>
          <h1 class="code">{branch.name}</h1>
          <p class="hint">
            A branch with {files}. <a href={href(['contracts'], { branch: branch.name })}>See its contracts</a>
          </p>
        </div>
        {!catalog.readOnly && (
          <button type="button" onClick={(): void => setAsking(true)}>
            <Icon name="delete" />
            Delete branch
          </button>
        )}
      </header>
      <Section title="Against the main pacts">
        <ChangeList of={branch} />
      </Section>
      {isAsking && (
        <ConfirmDelete title="Delete this branch?" onClose={(): void => setAsking(false)} onDelete={remove}>
          The {files} of <code>{branch.name}</code> will be removed, and its URL will serve the main pacts. Each file
          can be restored from its history.
        </ConfirmDelete>
      )}
    </>
  )
}
