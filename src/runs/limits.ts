/** The bounds of runs and their journals. docs/reference/runs.md lists them for users. */
export const RUN_LIMITS = {
  settingsBytes: 256 * 1024,
  journalBodyBytes: 16 * 1024,
  /** A page ends early rather than outgrow a Lambda response. */
  pageBytes: 3 * 1024 * 1024,
  /** Listings of one journal, each of 1,000 keys or more. They must fit a Worker's subrequests and memory. */
  journalListings: 200,
  /** Entries that one page of a search for text reads. */
  searchedEntries: 400,
  /** What an instance holds for readers: the listings behind their cursors, and the entries that it read last. */
  heldListingEntries: 100_000,
  recentReadBytes: 4 * 1024 * 1024,
  /** Lost requests that an instance remembers for one run, while the store takes none. */
  heldLosses: 20,
  runsWithHeldLosses: 500,
  memoryBytes: 256 * 1024 * 1024,
} as const
