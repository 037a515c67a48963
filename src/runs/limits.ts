/** The bounds of runs and their journals. docs/runs.md lists them for users. */
export const RUN_LIMITS = {
  settingsBytes: 256 * 1024,
  journalBodyBytes: 16 * 1024,
  pageSize: 200,
  /** Listings of one journal, each of 1,000 keys or more. With a page of entries they fit a Worker's subrequests. */
  journalListings: 500,
  memoryBytes: 256 * 1024 * 1024,
} as const
