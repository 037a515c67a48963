import type { Health } from '../../api/health.ts'
import { messageOf } from '../../base/log.ts'
import type { Terminal } from './cloud.ts'

// A new address takes a while to resolve, and on Azure a new role takes minutes to arrive.
const ATTEMPTS = 60
const PAUSE_SECONDS = 5
const TIMEOUT_SECONDS = 20

interface Finding {
  readonly isServing: boolean
  /** Waiting cannot change it. */
  readonly isFinal?: boolean
  readonly text: string
}

async function examine(url: string, token: string | undefined, { fetch }: Terminal): Promise<Finding> {
  const response = await fetch(url, {
    // Only an admin is told the cause of a failure.
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
  })
  const { status, detail, cause } = ((await response.json().catch(() => undefined)) ?? {}) as Partial<Health>
  const reasons = [detail, cause].filter(Boolean)
  if (response.ok && (status === 'ok' || status === 'stale')) {
    return { isServing: true, text: [status, ...reasons].join(': ') }
  }
  if (response.status >= 300 && response.status < 400) {
    return { isServing: false, isFinal: true, text: 'it redirects, so something stands in front of the mock' }
  }
  const what = response.ok ? "HTTP 200, but not with pacthost's answer" : `HTTP ${response.status}`
  return { isServing: false, text: [what, ...reasons].join(': ') }
}

/** Waits until the mock at `base` serves, and gives its health in words. Throws if it does not get there. */
export async function awaitHealth(base: string, token: string | undefined, terminal: Terminal): Promise<string> {
  const url = `${base}/__admin/health`
  let said = ''
  for (let attempt = 1; ; attempt++) {
    const { isServing, isFinal, text } = await examine(url, token, terminal).catch(
      (error: Error): Finding => ({ isServing: false, text: messageOf(error.cause ?? error) }),
    )
    if (isServing) return text
    if (isFinal || attempt === ATTEMPTS) throw new Error(`The mock is deployed, but ${url} is not healthy: ${text}`)
    if (text !== said) terminal.say(`Waiting for ${url}: ${text}`)
    said = text
    await terminal.wait(PAUSE_SECONDS * 1000)
  }
}
