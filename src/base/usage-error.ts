/** What the user asked for is wrong, rather than the work having failed. The command exits with 2. */
export class UsageError extends Error {}
