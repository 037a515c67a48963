// Whether a provider has accepted a pact yet. This decides whether a failure breaks its build, and never a verdict.
import type { BlobStore } from '../storage/blob-store.ts'
import { readHead } from './heads.ts'
import { labelText, passesKey } from './keys.ts'
import { mapCalls, now, read, update } from './objects.ts'
import type { Label, Pass, Version } from './records.ts'

/** A branch or tag of the provider that is verifying. One that is new has no time. */
export interface ProviderLabel extends Label {
  readonly createdAt: string | undefined
}

/** Undefined until some version has passed; empty while none of those had a branch or a tag. */
export type Passes = readonly Pass[] | undefined

export const readPasses = (ledger: BlobStore, hash: string): Promise<Passes> => read<Pass[]>(ledger, passesKey(hash))

export function providerLabels(
  ledger: BlobStore,
  provider: string,
  labels: readonly Label[],
): Promise<ProviderLabel[]> {
  return mapCalls(labels, async (label) => {
    const head = await readHead(ledger, provider, label)
    return { ...label, createdAt: head?.newest && head.createdAt }
  })
}

/** Only a label's first pass is written, so builds that verify the same pact seldom meet here. */
export async function notePass(ledger: BlobStore, hash: string, version: Version, isWip: boolean): Promise<void> {
  const labels = [
    ...version.branches.map(({ name }): Label => ({ kind: 'branch', name })),
    ...version.tags.map((name): Label => ({ kind: 'tag', name })),
  ]
  await update<Pass[]>(ledger, passesKey(hash), (before = []) => {
    const passes = new Map(before.map((pass) => [labelText(pass), pass]))
    for (const label of labels) {
      const pass = passes.get(labelText(label)) ?? { ...label, at: now() }
      passes.set(labelText(label), { ...pass, firmAt: pass.firmAt ?? (isWip ? undefined : now()) })
    }
    return [...passes.values()]
  })
}

/** Whether the label has passed, or began after another had and so may be taken to hold that one's code. */
function hasPassed(passes: Passes, label: ProviderLabel, time: 'at' | 'firmAt'): boolean {
  return (passes ?? []).some((pass) => {
    const at = pass[time]
    if (at === undefined || pass.kind !== label.kind) return false
    return labelText(pass) === labelText(label) || label.createdAt === undefined || at < label.createdAt
  })
}

export const isPending = (passes: Passes, labels: readonly ProviderLabel[]): boolean =>
  labels.length ? labels.some((label) => !hasPassed(passes, label, 'at')) : passes === undefined

export const isWorkInProgress = (passes: Passes, labels: readonly ProviderLabel[]): boolean =>
  labels.some((label) => !hasPassed(passes, label, 'firmAt'))
