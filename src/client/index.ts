// pacthost/client: drives test runs through the admin routes, wherever there is a fetch.
import { baseOf, type ClientOptions, connect, segmentOf } from './connection.ts'
import { type Run, runOver } from './run.ts'
import type { RunSettings, TriggeredMessage, TriggerOptions } from './types.ts'

export { type ClientOptions, PacthostError } from './connection.ts'
export type { Run } from './run.ts'
export type { JournalEntry, Report, RunSettings, TriggeredMessage, TriggerOptions } from './types.ts'

/** The admin side of one mock. */
export interface Client {
  /** Creates a run with an empty journal, under a random id unless one is given. An earlier run of that id is deleted. */
  createRun(settings?: RunSettings & { readonly id?: string }): Promise<Run>
  /** A run that exists already, such as one that a pipeline made before it deployed the application. */
  run(id: string): Run
  /** Produces the message with this id, label or description. */
  trigger(message: string, options?: TriggerOptions): Promise<TriggeredMessage>
}

/** Makes no call until one of its methods is used. */
export function createClient(options: ClientOptions): Client {
  const send = connect(options)
  const key = options.accessKey ? `/__key/${encodeURIComponent(options.accessKey)}` : ''
  const trigger: Client['trigger'] = async (message, given = {}) =>
    (await send<TriggeredMessage>('POST', `/messages/${segmentOf(message)}/trigger`, given)).body
  const run = (id: string): Run =>
    runOver(send, trigger, id, `${baseOf(options)}${key}/__run/${encodeURIComponent(id)}`)
  return {
    run,
    trigger,
    async createRun({ id, ...settings } = {}): Promise<Run> {
      const created = run(id ?? randomId())
      if (id !== undefined) await created.delete()
      await send('PUT', `/runs/${encodeURIComponent(created.id)}`, settings)
      return created
    },
  }
}

// A page that is not served securely has no randomUUID.
const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, '0')).join('')
