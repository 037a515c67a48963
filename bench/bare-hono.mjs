// The ceiling: Hono on its Node server, answering every request with a constant.
import { serve } from '@hono/node-server'
import { Hono } from 'hono'

const [port, body] = process.argv.slice(2)
const init = { headers: { 'Content-Type': 'application/json' } }
const app = new Hono().all('*', () => new Response(body, init))
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(port) })
