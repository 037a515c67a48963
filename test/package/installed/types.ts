// Checked in a project that has installed the package. A type that did not resolve would take the wrong values.
import { createApp, memoryStore } from 'pacthost'
import type { register } from 'pacthost/azure'
import type { RunSettings } from 'pacthost/client'
import type { createHandler } from 'pacthost/lambda'
import { startServer } from 'pacthost/node'

export { createHandler as workers } from 'pacthost/workers'

export const app = createApp({ store: memoryStore() })
export const server = startServer({ dir: new URL('file:///pacts'), echo: true, port: 0 })
export const good: RunSettings = { states: ['a', { name: 'b', params: { at: new Date() } }] }

// @ts-expect-error
export const settings: RunSettings = { faults: [{ status: '503' }] }
// @ts-expect-error
export const event: Parameters<ReturnType<typeof createHandler>>[0] = 'text'
// @ts-expect-error
export const request: Parameters<ReturnType<typeof register>>[0] = 'text'
// @ts-expect-error
export const options = startServer({ echo: 'yes' })
