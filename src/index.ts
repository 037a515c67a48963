import { createApp as createFullApp } from './http/app.ts'
import type { AppOptions } from './http/types.ts'

export type { LogEntry } from './base/log.ts'
export type { AppOptions } from './http/types.ts'
export type { BlobInfo, BlobPage, BlobStore, ListHints, StoredBlob, WriteCondition } from './storage/blob-store.ts'
export { StorageError } from './storage/blob-store.ts'
export { memoryStore } from './storage/memory.ts'

/** A mock, to be put behind any server that speaks `Request` and `Response`. */
export interface App {
  /** Answers mock traffic and, given the `adminToken`, the admin routes. Never rejects. */
  fetch(request: Request): Response | Promise<Response>
}

/** Creates the mock. It touches no store until its first request. Throws when a setting is invalid. */
export const createApp: (options: AppOptions) => App = createFullApp
