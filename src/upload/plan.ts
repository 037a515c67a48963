// What a transfer will change, found by reading the destination. Every release of the mock can answer that.
import type { InteractionChange } from '../api/history.ts'
import { mapConcurrently } from '../base/async.ts'
import { sameBytes } from '../base/bytes.ts'
import { mayReferTo } from '../catalog/loading/bodies.ts'
import type { Neighbours } from '../formats/format.ts'
import { compareFiles } from './changes/of-files.ts'
import type { Destination } from './destination.ts'
import type { Change } from './store-file.ts'

export interface Upload {
  readonly key: string
  readonly bytes: Uint8Array
  /** A file that contracts refer to. */
  readonly isBody?: boolean
}

export interface PlannedChange {
  readonly change: Change | 'deleted'
  readonly interactions: readonly InteractionChange[]
}

const CONCURRENT_READS = 8

function changeOf(before: Uint8Array | undefined, after: Uint8Array | undefined): PlannedChange['change'] {
  if (!after) return 'deleted'
  if (!before) return 'created'
  return sameBytes(before, after) ? 'unchanged' : 'updated'
}

/** By key. A stub whose body file changes has a changed interaction, though its own file is unchanged. */
export async function planChanges(
  uploads: readonly Upload[],
  deleted: readonly string[],
  to: Destination,
): Promise<Map<string, PlannedChange>> {
  const fetched = new Map<string, Promise<Uint8Array | undefined>>()
  const stored: Neighbours = async (key) => {
    if (!fetched.has(key) && mayReferTo(key))
      fetched.set(
        key,
        to.get(key).then((blob) => blob?.bytes),
      )
    return fetched.get(key)
  }
  const sent = new Map(uploads.map(({ key, bytes }) => [key, bytes]))
  const afterwards: Neighbours = async (key) => sent.get(key) ?? stored(key)
  const bodies = new Set(uploads.filter(({ isBody }) => isBody).map(({ key }) => key))

  async function plan(key: string): Promise<[string, PlannedChange]> {
    const before = { bytes: await stored(key), neighbours: stored }
    const after = { bytes: sent.get(key), neighbours: afterwards }
    const change = changeOf(before.bytes, after.bytes)
    const mayDiffer = !bodies.has(key) && (change !== 'unchanged' || bodies.size > 0)
    const interactions = mayDiffer ? (await compareFiles(key, before, after, to.extension)).changes : []
    return [key, { change, interactions }]
  }
  return new Map(await mapConcurrently([...sent.keys(), ...deleted], CONCURRENT_READS, plan))
}
