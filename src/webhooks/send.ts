// Sends one request. Of a reply only the status is kept: a receiver may repeat a secret in any spelling.
import type { Attempt } from '../api/webhooks.ts'
import { sleep } from '../base/async.ts'
import type { Outgoing } from './render.ts'

/** For all the deliveries that one call causes, with their retries. */
export const SENDING_MILLISECONDS = 10_000
const PAUSES_MILLISECONDS = [500, 2_000]

export interface Allowance {
  /** In milliseconds since 1970. */
  readonly deadline: number
  /** Once it is aborted, nothing is tried a second time. */
  readonly closed?: AbortSignal | undefined
}

export const notSent = (cause: string): Attempt => ({
  time: new Date().toISOString(),
  status: null,
  error: `Not sent: ${cause}`,
})

/** Tries again where that may help, while there is time. Never rejects. */
export async function sendInTime(request: Outgoing, { deadline, closed }: Allowance): Promise<Attempt[]> {
  if (Date.now() >= deadline) return [notSent('earlier deliveries used up the time')]
  const attempts = [await attempt(request, deadline)]
  for (const pause of PAUSES_MILLISECONDS) {
    if (!mayPass(attempts.at(-1) as Attempt) || Date.now() + 2 * pause >= deadline) break
    await sleep(pause, closed)
    if (closed?.aborted) break
    attempts.push(await attempt(request, deadline))
  }
  return attempts
}

const mayPass = ({ status }: Attempt): boolean => status === null || status === 408 || status === 429 || status >= 500

async function attempt({ url, method, headers, body }: Outgoing, deadline: number): Promise<Attempt> {
  const time = new Date().toISOString()
  const signal = AbortSignal.timeout(Math.max(deadline - Date.now(), 1))
  try {
    const response = await fetch(url, { method, headers, body: body ?? null, redirect: 'manual', signal })
    await response.body?.cancel().catch(() => undefined)
    const { status } = response
    if (response.ok) return { time, status }
    return { time, status, error: `The receiver answered ${status}${status < 400 ? '; no redirect is followed' : ''}` }
  } catch (error) {
    const cause = signal.aborted ? 'did not answer in time' : `could not be reached${codeIn(error)}`
    return { time, status: null, error: `The receiver ${cause}` }
  }
}

/** Such as ECONNREFUSED. The error's message may hold the URL. */
function codeIn(error: unknown): string {
  const code = (error as { cause?: { code?: unknown } } | undefined)?.cause?.code
  return typeof code === 'string' && /^[A-Z_]+$/.test(code) ? ` (${code})` : ''
}
