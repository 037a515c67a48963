// The default run takes the traffic that names no run. One small object in the data store says which it is.
import { readRun } from './records.ts'
import { RACE_LOST, retrying } from './retry.ts'
import { isRunId, type Run } from './run.ts'
import type { RunStore } from './run-store.ts'
import { pack, Unreadable, unpack } from './stored-json.ts'

const KEY = 'default-run.json'

/** With its epoch, so that a later run of the same id takes nobody's traffic unasked. */
export type DefaultRun = Pick<Run, 'id' | 'epoch' | 'renewal'>

const packed = ({ id, epoch, renewal }: DefaultRun): Uint8Array => pack({ id, epoch, renewal })

function unpacked(bytes: Uint8Array): DefaultRun {
  const { id, epoch, renewal } = unpack(KEY, bytes)
  if (typeof id === 'string' && isRunId(id) && typeof epoch === 'string' && typeof renewal === 'string') {
    return { id, epoch, renewal }
  }
  throw new Unreadable(KEY, 'it does not name a run')
}

/** The run that was made the default, which may have ended since. It is one call of the store, never repeated. */
export async function readDefault({ data }: RunStore): Promise<DefaultRun | undefined> {
  const blob = await data.get(KEY)
  return blob && unpacked(blob.bytes)
}

/** Undefined once the run has expired or been deleted. */
export async function runOfDefault(store: RunStore, { id, epoch }: DefaultRun): Promise<Run | undefined> {
  const run = await readRun(store, id)
  return run?.epoch === epoch ? run : undefined
}

export async function writeDefault({ data }: RunStore, run: Run): Promise<void> {
  await retrying('set the default run', () => data.put(KEY, packed(run)))
}

export const deleteDefault = ({ data }: RunStore): Promise<void> =>
  retrying('clear the default run', () => data.delete(KEY))

/** A bucket deletes objects by their age, so the object is written again whenever its run is renewed. */
export function renewDefault({ data }: RunStore, run: Run): Promise<void> {
  return retrying('renew the default run', async () => {
    const blob = await data.get(KEY)
    if (!blob || unpacked(blob.bytes).epoch !== run.epoch) return
    return (await data.put(KEY, packed(run), { etag: blob.etag })) ? undefined : RACE_LOST
  })
}
