import { Refusal, unknownName } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { ENVIRONMENTS } from './keys.ts'
import { now, read, update } from './objects.ts'
import type { Environment } from './records.ts'

export const listEnvironments = async (ledger: BlobStore): Promise<Environment[]> =>
  (await read<Environment[]>(ledger, ENVIRONMENTS)) ?? []

export async function requireEnvironment(ledger: BlobStore, name: string, status = 400): Promise<Environment> {
  const all = await listEnvironments(ledger)
  const found = all.find((environment) => environment.name === name)
  if (found) return found
  const names = all.map((environment) => environment.name)
  throw unknownName('environment', name, names, status)
}

export async function createEnvironment(
  ledger: BlobStore,
  given: Omit<Environment, 'uuid' | 'createdAt'>,
): Promise<Environment> {
  const created = { uuid: crypto.randomUUID(), ...given, createdAt: now() }
  await update<Environment[]>(ledger, ENVIRONMENTS, (before = []) => {
    const same = before.find(({ name }) => name.toLowerCase() === given.name.toLowerCase())
    if (!same) return [...before, created]
    if (same.uuid === created.uuid) return before
    throw new Refusal(400, 'Name taken', `An environment called ${quoted(same.name)} already exists.`)
  })
  return created
}
