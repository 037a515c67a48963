import { Hono } from 'hono/tiny'
import { Refusal } from '../../api/refusal.ts'
import { StorageError } from '../../storage/blob-store.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { json } from './json.ts'

type Replies = typeof import('./ledger-replies.ts')

/** For people. Pact's clients read and write the ledger under /__broker. */
export function ledgerRoutes(services: Services): Hono<Env> {
  async function answer(reply: keyof Replies, incoming: Incoming): Promise<Response> {
    const replies = await import('./ledger-replies.ts')
    try {
      return json(await replies[reply](services, incoming))
    } catch (error) {
      throw error instanceof StorageError ? new Refusal(503, 'Ledger unavailable', error.message) : error
    }
  }
  return new Hono<Env>()
    .get('/ledger', ({ env }) => answer('ledgerReply', env))
    .get('/ledger/matrix', ({ env }) => answer('matrixReply', env))
    .get('/ledger/checks', ({ env }) => answer('checksReply', env))
    .get('/ledger/verdict', ({ env }) => answer('verdictReply', env))
}
