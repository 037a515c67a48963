// How the pacts that the mock serves stand with their providers.
import type { BlobStore } from '../../storage/blob-store.ts'
import { readApplication } from '../applications.ts'
import { mapCalls } from '../objects.ts'
import type { ServedPact } from '../served.ts'
import { type Row, rowsOf } from './rows.ts'
import { type Selection, select } from './selection.ts'

async function leadingVersion(ledger: BlobStore, name: string): Promise<Selection> {
  const application = await readApplication(ledger, name)
  return select(ledger, name, application, { by: application?.mainBranch === undefined ? 'newest' : 'mainBranch' })
}

/** Each against the head of its provider's main branch, or the newest version of a provider that has no such branch. */
export async function servedRows(ledger: BlobStore, pacts: readonly ServedPact[]): Promise<Row[]> {
  const names = [...new Set(pacts.map(({ provider }) => provider))]
  const providers = await mapCalls(names, (name) => leadingVersion(ledger, name))
  const rows = await mapCalls(pacts, async (pact) => {
    const { consumer, provider, key } = pact
    const { number, mark } = pact.note()
    const need = { consumer, consumerVersion: number, provider, hash: await pact.hash(), file: mark ? undefined : key }
    return rowsOf(ledger, need, providers[names.indexOf(provider)] as Selection)
  })
  return rows.flat()
}
