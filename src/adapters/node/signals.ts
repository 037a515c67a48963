import type { Log } from '../../base/log.ts'
import type { Listening } from './server.ts'

/** With the wait for background work, this stays under the ten seconds after which Docker kills a container. */
const DRAIN_SECONDS = 5

/** Drains the server and ends the process. Further signals change nothing, since npm repeats a terminal's Ctrl+C. */
export function stopOnSignals(stop: Listening['stop'], log: Log): void {
  let isStopping = false
  async function drain(signal: string): Promise<void> {
    if (isStopping) return
    isStopping = true
    log.info?.(`Stopping on ${signal}; requests under way have ${DRAIN_SECONDS} seconds to finish`)
    await stop(DRAIN_SECONDS * 1000, log)
    process.exit()
  }
  process.on('SIGINT', drain).on('SIGTERM', drain)
}
