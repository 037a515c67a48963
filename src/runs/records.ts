// One object per run. Every change is a conditional write over what was read, so none is lost.
import { mapConcurrently } from '../base/async.ts'
import { listAll, type StoredBlob } from '../storage/blob-store.ts'
import { isObject, stringifyJson } from '../syntax/json/value.ts'
import { type Archive, hasExpired } from './archive.ts'
import { idOfRecord, RECORDS, recordKey } from './keys.ts'
import { LOST, persist } from './persist.ts'
import { isRunId, type Run, type RunSettings } from './run.ts'
import { isStamp, stamp } from './stamp.ts'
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

const alive = (archive: Archive, record: Stored | undefined): Run | undefined =>
  record && !record.removing && !hasExpired(archive, record.renewal) ? record : undefined

/** Undefined when there is no such run, or it has expired. */
export async function readRun(archive: Archive, id: string): Promise<Run | undefined> {
  const blob = isRunId(id) ? await persist(`read the run ${id}`, () => archive.data.get(recordKey(id))) : undefined
  return alive(archive, blob && recordIn(id, blob))
}

/** Stores what `change` makes of the run as it now stands, unless that is nothing new. It may be called again. */
export function changeRun<Changed extends Run | undefined>(
  archive: Archive,
  id: string,
  change: (run: Run | undefined) => Changed,
): Promise<Changed> {
  return persist(`change the run ${id}`, async () => {
    const blob = await archive.data.get(recordKey(id))
    const record = blob && recordIn(id, blob)
    const before = alive(archive, record)
    const after = change(before)
    if (!after || (before && stringifyJson(after) === stringifyJson(before))) return after
    if (record?.removing && Date.now() - record.removing < REMOVAL_MILLISECONDS) return LOST
    return (await archive.data.put(recordKey(id), pack(after), { etag: blob?.etag ?? null })) ? after : LOST
  })
}

/** Creates the run, or replaces all its settings and restarts its fault counters. The journal stays. */
export function putRun(archive: Archive, id: string, settings: RunSettings): Promise<Run> {
  const now = stamp()
  return changeRun(archive, id, (run) => ({ id, epoch: run?.epoch ?? now, renewal: now, arming: now, settings }))
}

export const deleteRecord = ({ data }: Archive, id: string): Promise<void> =>
  persist(`delete the run ${id}`, () => data.delete(recordKey(id)))

/** Takes at most three storage calls, unless the store throttles. */
export async function removeIfExpired(archive: Archive, id: string): Promise<void> {
  const blob = await archive.data.get(recordKey(id))
  const record = blob && recordIn(id, blob)
  if (!record || alive(archive, record) || Date.now() - (record.removing ?? 0) < REMOVAL_MILLISECONDS) return
  const removing = Date.now()
  if (!(await archive.data.put(recordKey(id), pack({ ...record, removing }), { etag: blob.etag }))) return
  await persist(`delete the run ${id}`, async () => {
    if (Date.now() - removing < REMOVAL_MILLISECONDS / 3) await archive.data.delete(recordKey(id))
  })
}

/** In order. Runs that have expired but are not yet removed are among them. */
export const runIds = async ({ data }: Archive): Promise<string[]> =>
  (await listAll(data, RECORDS))
    .map(({ key }) => idOfRecord(key))
    .filter(isRunId)
    .sort()

/** Those of `ids` that are alive. One that cannot be understood does not hide the others. */
export async function readRuns(archive: Archive, ids: readonly string[]): Promise<Run[]> {
  const runs = await mapConcurrently(ids, 16, (id) => readRun(archive, id).catch(unlessUnreadable))
  return runs.filter((run) => run !== undefined)
}

export function unlessUnreadable(error: unknown): undefined {
  if (!(error instanceof Unreadable)) throw error
}
