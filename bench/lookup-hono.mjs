// The least that any mock must do, with no matching at all: find the response by its exact path, parse a JSON body
// if there is one, and name the result in two headers.
import { serve } from '@hono/node-server'
import { Hono } from 'hono'
import { casesOf } from './workload.mjs'

const [port, size] = process.argv.slice(2).map(Number)
const responses = new Map(
  casesOf(size).map(({ hit, answer }) => {
    const headers = {
      'Content-Type': 'application/json',
      'X-Pact-Result': 'hit',
      'X-Pact-Interaction': `${1e11 + answer.id}`,
    }
    return [hit.path, { body: JSON.stringify(answer), headers }]
  }),
)
const app = new Hono().all('*', ({ req }) => {
  const found = responses.get(req.path)
  return req.method === 'POST'
    ? req.json().then(() => new Response(found.body, found))
    : new Response(found.body, found)
})
serve({ fetch: app.fetch, hostname: '127.0.0.1', port })
