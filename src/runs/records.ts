// One object per run. Every change is a conditional write over what was read, so none is lost.
import { Refusal, unknownName } from '../api/refusal.ts'
import { mapConcurrently } from '../base/async.ts'
import { listAll, type StoredBlob } from '../storage/blob-store.ts'
import { isObject, stringifyJson } from '../syntax/json/value.ts'
import { idOfRecord, RECORDS, recordKey } from './keys.ts'
import { RACE_LOST, retrying } from './retry.ts'
import { isRunId, type Run } from './run.ts'
import { hasExpired, type RunStore } from './run-store.ts'
import { isStamp } from './stamp.ts'
import { pack, Unreadable, unpack } from './stored-json.ts'

/** A store has no conditional delete, so an expired record is first marked, which holds writers off for this long. */
const REMOVAL_MILLISECONDS = 15_000

type Stored = Run & { readonly removing?: number }

function recordIn(id: string, { bytes }: StoredBlob): Stored {
  const record = unpack(recordKey(id), bytes)
  const stamped = [record.epoch, record.renewal, record.arming].every((one) => typeof one === 'string' && isStamp(one))
  if (!stamped || record.id !== id || !isObject(record.settings)) throw new Unreadable(recordKey(id), 'it is not a run')
  return record as Stored
}

const alive = (store: RunStore, record: Stored | undefined): Run | undefined =>
  record && !record.removing && !hasExpired(store, record.renewal) ? record : undefined

/** Undefined when there is no such run, or it has expired. */
export async function readRun(store: RunStore, id: string): Promise<Run | undefined> {
  const blob = isRunId(id) ? await retrying(`read the run ${id}`, () => store.data.get(recordKey(id))) : undefined
  return alive(store, blob && recordIn(id, blob))
}

/** Refuses with `status` and the nearest ids when there is no such run. */
export async function knownRun(store: RunStore, id: string, status: number): Promise<Run> {
  const run = await readRun(store, id)
  if (run) return run
  const ids = await runIds(store)
  if (!ids.includes(id)) throw unknownName('run', id, ids, status)
  const detail = `The run "${id}" has expired: it lasts ${store.retentionHours} hours from its last PUT.`
  throw new Refusal(status, 'Unknown run', detail, { nearest: [] })
}

/** Stores what `change` makes of the run as it now stands, unless that is nothing new. It may be called again. */
export function changeRun<Changed extends Run | undefined>(
  store: RunStore,
  id: string,
  change: (run: Run | undefined) => Changed,
): Promise<Changed> {
  return retrying(`change the run ${id}`, async () => {
    const blob = await store.data.get(recordKey(id))
    const record = blob && recordIn(id, blob)
    const before = alive(store, record)
    const after = change(before)
    if (!after || (before && stringifyJson(after) === stringifyJson(before))) return after
    if (record?.removing && Date.now() - record.removing < REMOVAL_MILLISECONDS) return RACE_LOST
    return (await store.data.put(recordKey(id), pack(after), { etag: blob?.etag ?? null })) ? after : RACE_LOST
  })
}

export const deleteRecord = ({ data }: RunStore, id: string): Promise<void> =>
  retrying(`delete the run ${id}`, () => data.delete(recordKey(id)))

/** Takes at most three storage calls, unless the store throttles. */
export async function removeIfExpired(store: RunStore, id: string): Promise<void> {
  const blob = await store.data.get(recordKey(id))
  const record = blob && recordIn(id, blob)
  if (!record || alive(store, record) || Date.now() - (record.removing ?? 0) < REMOVAL_MILLISECONDS) return
  const removing = Date.now()
  if (!(await store.data.put(recordKey(id), pack({ ...record, removing }), { etag: blob.etag }))) return
  await retrying(`delete the run ${id}`, async () => {
    if (Date.now() - removing < REMOVAL_MILLISECONDS / 3) await store.data.delete(recordKey(id))
  })
}

/** In order. Runs that have expired but are not yet removed are among them. */
export const runIds = async ({ data }: RunStore): Promise<string[]> =>
  (await listAll(data, RECORDS))
    .map(({ key }) => idOfRecord(key))
    .filter(isRunId)
    .sort()

/** The page of runs after the id `cursor`. One that cannot be understood does not hide the others. */
export async function listRuns(
  store: RunStore,
  cursor: string,
  limit: number,
): Promise<{ runs: Run[]; next: string | null }> {
  const rest = (await runIds(store)).filter((id) => id > cursor)
  const page = rest.slice(0, limit)
  const runs = await mapConcurrently(page, 16, (id) => readRun(store, id).catch(unlessUnreadable))
  return { runs: runs.filter((run) => run !== undefined), next: (rest.length > page.length && page.at(-1)) || null }
}

export function unlessUnreadable(error: unknown): undefined {
  if (!(error instanceof Unreadable)) throw error
}
