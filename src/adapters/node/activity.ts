// What a server has under way, so that it can stop without losing any of it in silence.
import { setMaxListeners } from 'node:events'
import type { Server, ServerResponse } from 'node:http'
import { Server as NetServer, type Socket } from 'node:net'
import { setTimeout as pause } from 'node:timers/promises'
import type { Log } from '../../base/log.ts'
import { counted } from '../../base/words.ts'

/** How long a server that stops waits for work that no caller waits for, such as writing a batch of traffic. */
const BACKGROUND_MILLISECONDS = 3_000
const POLL_MILLISECONDS = 5
const MOST_NAMED = 20

export interface Activity {
  /** Aborted once the server has no connection left. */
  readonly closed: AbortSignal
  answering(response: ServerResponse): void
  /** Also keeps the work's failure from ending the process. */
  waitUntil(work: Promise<unknown>): void
  stop(server: Server, drainMilliseconds: number, log: Log): Promise<void>
}

async function waitFor(isDone: () => boolean, milliseconds: number): Promise<void> {
  // Neither this signal nor this pause is touched by a test's fake timers.
  const deadline = AbortSignal.timeout(milliseconds)
  while (milliseconds > 0 && !deadline.aborted && !isDone()) await pause(POLL_MILLISECONDS)
}

/** Without the query and the access key, which may be secret. */
function logCutOff(responses: readonly ServerResponse[], log: Log): void {
  for (const { req } of responses.slice(0, MOST_NAMED)) {
    const path = (req.url ?? '').replace(/\?.*/, '').replace(/\/__key\/[^/]*/g, '')
    log.warn?.(`${req.method} ${path.slice(0, 500)} was cut off, because the server stopped`)
  }
  const more = responses.length - MOST_NAMED
  if (more > 0) log.warn?.(`The server stopped, and cut off ${counted(more, 'more request')}`)
}

export function createActivity(): Activity {
  /** By connection, since noting the start and the end of every response would slow them all. */
  const latest = new Map<Socket, ServerResponse>()
  const unfinished = (): ServerResponse[] => [...latest.values()].filter(({ closed }) => !closed)
  const closing = new AbortController()
  // Every delayed response listens to it.
  setMaxListeners(0, closing.signal)
  let tasks = 0
  let isStopping = false

  const finishTask = (): void => void tasks--

  return {
    closed: closing.signal,
    answering(response): void {
      if (isStopping) response.shouldKeepAlive = false
      const { socket } = response.req
      if (!latest.has(socket)) socket.once('close', () => latest.delete(socket))
      latest.set(socket, response)
    },
    waitUntil(work): void {
      tasks++
      work.then(finishTask, finishTask)
    },
    async stop(server, drainMilliseconds, log): Promise<void> {
      isStopping = true
      for (const response of unfinished()) response.shouldKeepAlive = false
      // HTTP's own close() would also drop a connection whose response is complete but not yet sent.
      const closed = new Promise((resolve) => NetServer.prototype.close.call(server, resolve))
      await waitFor(() => unfinished().length === 0, drainMilliseconds)
      logCutOff(unfinished(), log)
      server.close().closeAllConnections()
      await closed
      closing.abort()
      await waitFor(() => tasks === 0, BACKGROUND_MILLISECONDS)
      if (tasks) log.warn?.(`The server stopped with ${counted(tasks, 'task')} unfinished; a write may be lost`)
    },
  }
}
