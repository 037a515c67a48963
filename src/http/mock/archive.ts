// What the mock route and the admin routes share about runs.

import { Refusal } from '../../api/refusal.ts'
import { memo } from '../../base/memo.ts'
import type { Archive } from '../../runs/archive.ts'
import { capped } from '../../runs/capacity.ts'
import { RUN_LIMITS } from '../../runs/limits.ts'
import { readRun, runIds } from '../../runs/records.ts'
import type { Run } from '../../runs/run.ts'
import { memoryStore } from '../../storage/memory.ts'
import { unknownName } from '../catalog-access.ts'
import type { Services } from '../services.ts'

export const archiveOf = memo(
  ({ data, settings }: Services): Archive => ({
    data: data ?? capped(memoryStore(), RUN_LIMITS.memoryBytes),
    retentionMilliseconds: settings.retentionHours * 3_600_000,
    callsPerRequest: settings.readsPerRequest ?? Number.POSITIVE_INFINITY,
  }),
)

/** Refuses with `status` and the nearest ids when there is no such run. */
export async function knownRun(services: Services, id: string, status: number): Promise<Run> {
  const archive = archiveOf(services)
  const run = await readRun(archive, id)
  if (run) return run
  const ids = await runIds(archive)
  if (!ids.includes(id)) throw unknownName('run', id, ids, status)
  const detail = `The run "${id}" has expired: it lasts ${services.settings.retentionHours} hours from its last PUT.`
  throw new Refusal(status, 'Unknown run', detail, { nearest: [] })
}
