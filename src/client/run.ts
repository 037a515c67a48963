import type { JournalPage } from '../api/journal.ts'
import { counted } from '../base/words.ts'
import type { Send } from './connection.ts'
import { explain, explainPassedOver } from './explain.ts'
import type {
  JournalEntry,
  Report,
  RunSettings,
  State,
  StateChange,
  TriggeredMessage,
  TriggerOptions,
} from './types.ts'

/** A test run: it steers the mock, and records what reaches its `url`. */
export interface Run {
  readonly id: string
  /** The base URL to give to the application under test, without a trailing slash. */
  readonly url: string
  /** The settings as they now stand, after any transitions. */
  settings(): Promise<RunSettings>
  /** Replaces only the settings given; null removes one. Giving `faults` restarts their counters. */
  update(settings: { readonly [Name in keyof RunSettings]: RunSettings[Name] | null }): Promise<void>
  /** Replaces the active states. */
  setStates(...states: State[]): Promise<void>
  /** Adds and removes states, and leaves the others. */
  changeStates(change: StateChange): Promise<void>
  /** The whole journal, oldest first. */
  requests(filter?: { readonly result?: JournalEntry['result'] }): Promise<JournalEntry[]>
  report(): Promise<Report>
  /**
   * Rejects, with the mismatches, if any request missed, ended in an error or could not be recorded.
   * One that passed over a chosen state is a miss only with `strict`.
   */
  assertNoMisses(): Promise<void>
  /**
   * Rejects unless the interaction with this id or description was called `times` times, or at all.
   * Calls that met a fault count, and interactions that share the description count together.
   * With `times` it also rejects when the run has lost a request or a transition.
   */
  assertCalled(interaction: string, times?: number): Promise<void>
  /** Triggers a message under this run's provider, consumer, branch, environment, states and parameters. */
  trigger(message: string, options?: TriggerOptions): Promise<TriggeredMessage>
  /** Removes the run and its journal. */
  delete(): Promise<void>
}

type Trigger = (message: string, options: TriggerOptions & { run: string }) => Promise<TriggeredMessage>

const MOST_EXPLAINED = 10

export function runOver(send: Send, trigger: Trigger, id: string, url: string): Run {
  const path = `/runs/${encodeURIComponent(id)}`
  const page = async (query: Record<string, string>): Promise<JournalPage> =>
    (await send<JournalPage>('GET', `${path}/requests?${new URLSearchParams(query)}`)).body
  const report = async (): Promise<Report> => (await send<Report>('GET', `${path}/report`)).body
  const changeStates = async (change: StateChange): Promise<void> => void (await send('POST', `${path}/states`, change))

  /** Undefined when nothing missed. */
  async function misses(): Promise<string | undefined> {
    const { requests, total } = await page({ result: 'miss,error', limit: String(MOST_EXPLAINED) })
    if (!total) return undefined
    return `${counted(total, 'request')} in the run ${id} missed or failed:\n\n${explain(requests, total)}`
  }

  return {
    id,
    url,
    report,
    changeStates,
    setStates: (...states) => changeStates({ states }),
    trigger: (message, options) => trigger(message, { ...options, run: id }),
    update: async (settings): Promise<void> => void (await send('PATCH', path, settings)),
    async settings(): Promise<RunSettings> {
      const { body } = await send<RunSettings>('GET', path)
      return Object.fromEntries(Object.entries(body).filter(([name]) => !/^(?:id|url|created|expires)$/.test(name)))
    },
    async requests({ result } = {}): Promise<JournalEntry[]> {
      const entries: JournalEntry[] = []
      for (let cursor: string | null = ''; cursor !== null; ) {
        const { requests, next }: JournalPage = await page({
          limit: '200',
          ...(result && { result }),
          ...(cursor && { cursor }),
        })
        entries.push(...requests)
        cursor = next
      }
      return entries
    },
    async assertNoMisses(): Promise<void> {
      const explanation = await misses()
      if (explanation) throw new Error(explanation)
    },
    async assertCalled(interaction, times): Promise<void> {
      // A mock of an earlier release gives neither `lost` nor `passedOver`.
      const { interactions, unused, lost = 0, passedOver = [] } = await report()
      const isMeant = (one: { id: string; description?: string }): boolean =>
        one.id === interaction || one.description === interaction
      const name = JSON.stringify(interaction)
      const calls = interactions.filter(isMeant).reduce((sum, one) => sum + one.calls, 0)
      // Or a misspelt name would pass as "never called".
      if (!calls && !unused.some(isMeant)) throw new Error(`The run ${id} serves no interaction called ${name}.`)
      if (times === undefined ? calls > 0 : calls === times && !lost) return
      const wanted = times === undefined ? 'at least once' : counted(times, 'time')
      const found = lost
        ? `that is unsure: the run failed to record ${counted(lost, 'request')} in full, and counts ${counted(calls, 'call')}`
        : `it was called ${counted(calls, 'time')}`
      const summary = `Expected ${name} to be called ${wanted}, but ${found}.`
      const passed = passedOver.slice(0, MOST_EXPLAINED).map(explainPassedOver)
      throw new Error([summary, ...passed, await misses()].filter(Boolean).join('\n'))
    },
    async delete(): Promise<void> {
      let status: number
      do status = (await send('DELETE', path)).status
      while (status === 202)
    },
  }
}
