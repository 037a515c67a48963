// Where scenarios stand: an object for each, so that requests in different scenarios never contend.
import { mapConcurrently } from '../base/async.ts'
import { shortHash } from '../base/hash.ts'
import { FIRST_STATE, type Scenario, scenarioKey } from '../contract/scenario.ts'
import { epochPrefix } from '../runs/keys.ts'
import { retrying } from '../runs/retry.ts'
import type { Run } from '../runs/run.ts'
import { pack, Unreadable, unpack } from '../runs/stored-json.ts'
import { type BlobStore, listAll, type WriteCondition } from '../storage/blob-store.ts'

export interface StoredState {
  readonly state: string
  /** Null while the scenario has never moved. */
  readonly etag: string | null
  /** The stamps of the last few requests that moved it, by which one learns that a write in doubt was stored. */
  readonly movedBy: readonly string[]
}

const WIDTH = 16

/** The scenarios of one run, or those that all traffic outside runs shares. */
export class StoredStates {
  private readonly data: BlobStore
  private readonly prefix: string

  constructor(data: BlobStore, run: Run | undefined) {
    this.data = data
    // A run's lie among its claims, to be deleted and to expire with it. New settings start them afresh.
    this.prefix = run ? `${epochPrefix(run)}claims/${run.renewal}/scenarios/` : 'scenarios/'
  }

  async read(scenario: Scenario): Promise<StoredState> {
    const key = this.keyOf(scenario)
    const blob = await retrying('read a scenario', () => this.data.get(key))
    if (!blob) return { state: FIRST_STATE, etag: null, movedBy: [] }
    const { state, movedBy } = unpack(key, blob.bytes)
    if (typeof state !== 'string' || !Array.isArray(movedBy)) throw new Unreadable(key, 'it is not a scenario')
    return { state, etag: blob.etag, movedBy }
  }

  /** In their order. Only those that have moved cost a read. */
  async readAll(scenarios: readonly Scenario[]): Promise<string[]> {
    const stored = new Set(await this.keys())
    return mapConcurrently(scenarios, WIDTH, async (scenario) =>
      stored.has(this.keyOf(scenario)) ? (await this.read(scenario)).state : FIRST_STATE,
    )
  }

  /** One attempt; false when the condition fails. */
  async write(
    scenario: Scenario,
    { state, movedBy }: Omit<StoredState, 'etag'>,
    condition?: WriteCondition,
  ): Promise<boolean> {
    const { provider, name } = scenario
    return Boolean(await this.data.put(this.keyOf(scenario), pack({ provider, name, state, movedBy }), condition))
  }

  async set(scenario: Scenario, state: string): Promise<void> {
    await retrying('set a scenario', () => this.write(scenario, { state, movedBy: [] }))
  }

  async resetAll(scenarios: readonly Scenario[]): Promise<void> {
    const wanted = new Set(scenarios.map((scenario) => this.keyOf(scenario)))
    const moved = (await this.keys()).filter((key) => wanted.has(key))
    await mapConcurrently(moved, WIDTH, (key) => retrying('reset a scenario', () => this.data.delete(key)))
  }

  private async keys(): Promise<string[]> {
    const blobs = await retrying('list the scenarios', () => listAll(this.data, this.prefix))
    return blobs.map(({ key }) => key)
  }

  private keyOf(scenario: Scenario): string {
    return `${this.prefix}${shortHash(scenarioKey(scenario))}.json`
  }
}
