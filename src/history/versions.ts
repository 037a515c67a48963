// Reading a history.
import type { ChangedFiles, Version } from '../api/history.ts'
import { Refusal } from '../api/refusal.ts'
import { mapConcurrently } from '../base/async.ts'
import { quoted } from '../base/words.ts'
import { timeOf } from '../runs/stamp.ts'
import { type Copy, expiryOf, hasExpired, listCopies, markOf } from './copies.ts'
import { HISTORY_DAYS, type History, packCopy, unpackCopy } from './history.ts'

const FILES_PER_PAGE = 50

const isKept = (copy: Copy): boolean => !hasExpired(copy)

function describe(key: string, copy: Copy): Version {
  return {
    id: copy.id,
    time: new Date(timeOf(copy.id)).toISOString(),
    expires: new Date(expiryOf(copy)).toISOString(),
    cause: copy.cause === 'replaced' ? 'replaced' : 'deleted',
    size: copy.size - packCopy(key, new Uint8Array()).length,
  }
}

/** The earlier versions of a file, newest first. One that several writers have kept is listed once. */
export async function listVersions(history: History, key: string): Promise<Version[]> {
  const copies = (await listCopies(history, key)).filter(isKept)
  const current = await history.store.get(key)
  // A spare counts only when it is all that is left of its version.
  const accountedFor = new Set(copies.filter(({ cause }) => cause !== 'spare').map(({ mark }) => mark))
  if (current) accountedFor.add(markOf(current))
  const versions = new Map<string, Version>()
  for (const copy of copies) {
    const isNeedless = copy.cause === 'spare' && accountedFor.has(copy.mark)
    if (!isNeedless && !versions.has(copy.mark)) versions.set(copy.mark, describe(key, copy))
  }
  return [...versions.values()]
}

/** Refuses with 404 when there is no such version. */
export async function readVersion(history: History, key: string, id: string): Promise<Uint8Array> {
  const copy = (await listCopies(history, key)).filter(isKept).find((one) => one.id === id)
  const blob = copy && (await history.copies.get(copy.path))
  if (blob) return unpackCopy(copy.path, blob.bytes).bytes
  const detail = `${quoted(key)} has no version ${quoted(id)}. A version is kept for ${HISTORY_DAYS} days.`
  throw new Refusal(404, 'No such version', detail)
}

/** One page of the files that have a history, each with its latest version. The last to change comes first. */
export async function listChangedFiles(history: History, cursor?: string): Promise<ChangedFiles> {
  const latest = new Map<string, Copy>()
  for (const copy of (await listCopies(history)).filter(isKept)) {
    if (copy.cause !== 'spare' && !latest.has(copy.folder)) latest.set(copy.folder, copy)
  }
  const remaining = [...latest.values()].filter(({ id }) => !cursor || id < cursor)
  const page = remaining.slice(0, FILES_PER_PAGE)
  const files = await mapConcurrently(page, 4, async (copy) => {
    const blob = await history.copies.get(copy.path)
    if (!blob) return []
    const { key } = unpackCopy(copy.path, blob.bytes)
    return [{ key, latest: describe(key, copy) }]
  })
  const next = remaining.length > page.length ? (page.at(-1)?.id ?? null) : null
  return { files: files.flat(), days: HISTORY_DAYS, next }
}
