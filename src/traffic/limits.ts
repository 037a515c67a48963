/** The bounds of recent traffic, for each instance. docs/internals/design.md lists them. */
export const TRAFFIC_LIMITS = {
  /** Requests are written at once this many times in a row, and then this many times a second. */
  burstOfWrites: 50,
  writesPerSecond: 2,
  /** How long other requests wait for a batch, where work may go on after a response. */
  batchMilliseconds: 2_000,
  /** Of hits, and as many of the others. Past either limit the oldest are dropped, and counted. */
  waitingRequests: 50,
  waitingBodyBytes: 1024 * 1024,
  /** The longest that a response waits for its write. */
  patienceMilliseconds: 1_000,
  /** After a write has failed or been slower than that, no response waits for this long. */
  restMilliseconds: 10_000,
  /** Batches that the store has not yet taken, or has refused. */
  unstoredBatches: 50,
  unstoredBytes: 8 * 1024 * 1024,
  /** Without a data store, of hits and as much of the others. */
  memoryBatches: 1_000,
  memoryBytes: 16 * 1024 * 1024,
} as const
