import type { JournalEntry } from '../api/journal.ts'
import type { Fault } from '../api/runs.ts'
import { sameBytes } from '../base/bytes.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import type { Interaction } from '../contract/interaction.ts'
import { listAll } from '../storage/blob-store.ts'
import { canonicalPath } from '../syntax/http/url.ts'
import { claimsPrefix } from './keys.ts'
import { RACE_LOST, retrying } from './retry.ts'
import { type Run, refersTo } from './run.ts'
import type { RunStore } from './run-store.ts'
import { stamp } from './stamp.ts'
import { pack } from './stored-json.ts'

/** What a fault does to one request. */
export type InjectedFault = NonNullable<JournalEntry['fault']>

/** The first of the run's faults that concerns the request and has calls left. */
export async function faultFor(
  store: RunStore,
  run: Run,
  request: ActualRequest,
  interaction: Interaction | undefined,
): Promise<InjectedFault | undefined> {
  for (const [index, fault] of (run.settings.faults ?? []).entries()) {
    if (!concerns(fault, request, interaction)) continue
    if (fault.times === undefined || (await claim(store, claimsPrefix(run, index), fault.times))) return drawn(fault)
  }
  return undefined
}

function concerns({ interaction, method, path }: Fault, request: ActualRequest, served?: Interaction): boolean {
  if (interaction !== undefined && !(served && refersTo(interaction, served))) return false
  if (method !== undefined && method.toUpperCase() !== request.method) return false
  if (path === undefined) return true
  return path.endsWith('*')
    ? request.path.startsWith(canonicalPath(path.slice(0, -1)))
    : request.path === canonicalPath(path)
}

function drawn({ status, retryAfterSeconds, delayMilliseconds: delay }: Fault): InjectedFault {
  const delayMilliseconds =
    typeof delay === 'object' ? delay.min + Math.floor(Math.random() * (delay.max - delay.min + 1)) : delay
  return {
    ...(status !== undefined && { status }),
    ...(retryAfterSeconds !== undefined && { retryAfterSeconds }),
    ...(delayMilliseconds !== undefined && { delayMilliseconds }),
  }
}

/**
 * Takes one of `times` places, each a key that only one writer can create; false once all are taken.
 * A counter in one key would be held to one call a second on R2.
 */
function claim({ data }: RunStore, prefix: string, times: number): Promise<boolean> {
  const mine = pack({ claim: stamp() })
  let tried: string | undefined
  return retrying('count the calls of a fault', async () => {
    // A write can succeed although its answer is lost.
    const holder = tried && (await data.get(tried))
    if (holder && sameBytes(holder.bytes, mine)) return true
    const taken = new Set((await listAll(data, prefix)).map(({ key }) => key))
    const free = Array.from({ length: times }, (_, place) => prefix + place).filter((key) => !taken.has(key))
    tried = free[Math.floor(Math.random() * free.length)]
    if (tried === undefined) return false
    return (await data.put(tried, mine, { etag: null })) ? true : RACE_LOST
  })
}
