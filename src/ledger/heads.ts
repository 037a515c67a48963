// The newest version of each branch and tag.
import type { BlobStore } from '../storage/blob-store.ts'
import { headKey, headsPrefix } from './keys.ts'
import { keysUnder, now, read, readEach, update } from './objects.ts'
import type { Head, Label, Placed } from './records.ts'

/** An order after all of `known`, even if this instance's clock is behind. */
export const orderAfter = (...known: (number | undefined)[]): number =>
  Math.max(Date.now(), ...known.map((order) => (order ?? 0) + 1))

/** Writers that met at the same moment may have taken the same order. Every instance then agrees by the number. */
export function later(known: Placed | undefined, { number, order }: Placed): Placed {
  const isKnownLater = known && (known.order === order ? known.number > number : known.order > order)
  return isKnownLater ? known : { number, order }
}

export const readHead = async (ledger: BlobStore, application: string, label: Label): Promise<Head | undefined> =>
  read<Head>(ledger, await headKey(application, label))

/** Of every branch and tag. One read for each. */
export const listHeads = async (ledger: BlobStore, application: string): Promise<Head[]> =>
  readEach<Head>(ledger, await keysUnder(ledger, await headsPrefix(application)))

/** A head only moves forward, so repeating this, or doing it late, is harmless. */
export async function advanceHead(ledger: BlobStore, application: string, label: Label, to: Placed): Promise<void> {
  await update<Head>(ledger, await headKey(application, label), (before) => {
    if (before && to.order <= (before.deletedUpTo ?? 0)) return before
    const createdAt = before?.newest ? before.createdAt : now()
    return { name: label.name, ...before, createdAt, newest: later(before?.newest, to) }
  })
}

/** Whether there was such a branch. Its versions, pacts and results stay. */
export async function deleteBranch(ledger: BlobStore, application: string, name: string): Promise<boolean> {
  const label: Label = { kind: 'branch', name }
  const head = await readHead(ledger, application, label)
  if (!head?.newest) return false
  await update<Head>(ledger, await headKey(application, label), (before = head) =>
    before.newest ? { ...before, newest: undefined, deletedUpTo: before.newest.order } : before,
  )
  return true
}
