// `pull` against the Pact Broker's replies as its own clients' pacts record them, served by pacthost.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { filesIn, serverOf } from '../broker/support.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'

const PACTS = join(process.env.SHARED_DIR ?? '', 'data/pacts')

/** The recorded links name other hosts; they are pointed at a loopback server, which should hear nothing. */
async function pullFrom(file, extra, ...words) {
  const elsewhere = await serverOf(() => ({ status: 404 }))
  const recorded = readFileSync(join(PACTS, file), 'utf8').replace(
    /http:\/\/(?:example\.org|localhost(?::\d+)?)/g,
    elsewhere.url,
  )
  // Lenient, since the recorded requests have their own clients' Accept headers and selectors.
  const { url } = await serve(['--dir', folderOf({ 'broker.json': recorded, 'extra.json': pact(extra) }), '--lenient'])
  const to = folderOf()
  const { code, stderr } = await pacthost(['pull', '-b', url, '--to', to, ...words])
  expect([code, stderr, elsewhere.calls]).toEqual([0, '', []])
  return Object.values(filesIn(to)).map((text) => JSON.parse(text))
}

test("pulls the latest pacts from the replies in the Ruby client's pact", async () => {
  const pulled = await pullFrom('pact-foundation__pact_broker-client/pact_broker_client-pact_broker.json', [])
  expect(pulled).toMatchObject([{ consumer: { name: 'Condor' }, provider: { name: 'Pricing Service' } }])
})

test.each([
  ['pact-foundation__pact-compatibility-suite/pact-broker_c1.json', 'c_1'],
  ['pact-foundation__pact-reference/pact-broker_c2.json', 'c_2'],
])('selects by branch from the replies in %s', async (file, consumer) => {
  const body = JSON.parse(pact([], { consumer, provider: 'p' }))
  const download = interaction(`GET /pacts/provider/p/consumer/${consumer}`, { response: { body } })
  expect(await pullFrom(file, [download], '--provider-name', 'p', '--branch', 'main')).toEqual([body])
})
