// POST /clean-up: one step. The reply's cursor asks for the next.
import { Hono } from 'hono/tiny'
import { type CleanUp, cleanUpStep } from '../../ledger/clean-up.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import validate from './clean-up.schema.json?validator'
import { plainHal, readDocument } from './hal.ts'

export const cleanUpRoutes = ({ ledgerStore }: Services): Hono<Env> =>
  new Hono<Env>().post('/clean-up', async ({ env }) =>
    plainHal(await cleanUpStep(ledgerStore, await readDocument<CleanUp>(env, validate))),
  )
