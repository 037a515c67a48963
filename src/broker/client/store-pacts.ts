import type { Destination } from '../../upload/destination.ts'
import { inBranch, type TransferOptions, transfer } from '../../upload/transfer.ts'
import { type Displaced, rivalsOf, setAside } from '../rivals.ts'
import type { FetchedPact } from './fetch-pacts.ts'

/** Uploads the pacts, then sets aside the other files between the same parties. */
export async function storePacts(
  pacts: FetchedPact[],
  to: Destination,
  options: TransferOptions,
): Promise<Displaced[]> {
  await transfer(pacts, to, options)
  const rivals = rivalsOf(await to.files(), inBranch(pacts, options.branch))
  const displaced = await setAside({ ...to, put: (key, bytes) => to.put(key, bytes, true) }, rivals)
  if (displaced.length) await to.finish()
  return displaced
}
