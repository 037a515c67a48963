// The `pact` binary causes the events, and verifies the pact that one of them delivers.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PACT, run, serverOf } from '../broker/support.ts'
import { folderOf, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'
import { hook, receiver, slot } from './support.ts'

const TOKEN = 'admin-token-1'

test("a changed pact starts the provider's builds, and their results are announced", async () => {
  const { url: ci, received } = await receiver()
  const body = (...names) => Object.fromEntries(names.map((name) => [name, slot(name)]))
  const webhooks = [
    hook(
      { url: `${ci}/build`, body: body('pactUrl', 'providerVersionNumber', 'providerVersionDescriptions') },
      { events: ['contract_requiring_verification_published'] },
    ),
    hook(
      {
        url: `${ci}/status/${slot('consumerVersionNumber')}`,
        body: body('githubVerificationStatus', 'verificationResultUrl'),
      },
      { name: 'status', events: ['provider_verification_published'] },
    ),
  ]
  const env = { PACTHOST_WEBHOOKS: JSON.stringify(webhooks) }
  const { url } = await serve(['--dir', folderOf(), '--admin-token', TOKEN, '--base-path', '/mock'], { env })
  const attempt = (...words) => run(PACT, ['broker', ...words, '-b', `${url}/__broker`, '--broker-token', TOKEN])
  const broker = async (...words) => expect(await attempt(...words)).toMatchObject({ code: 0 })
  const sentTo = (path) => received.filter((one) => one.url === path).map((one) => JSON.parse(one.body))

  await broker('create-environment', '--name', 'prod')
  for (const version of ['old', 'new']) {
    await broker('create-or-update-version', '-a', 'api', '-e', version, '--branch', 'main')
  }
  await broker('record-deployment', '-a', 'api', '-e', 'old', '--environment', 'prod')
  const file = join(folderOf({ 'p.json': pact([interaction('GET /a', { response: 'new' })]) }), 'p.json')
  await broker('publish', file, '-a', 'c0ffee', '--branch', 'feat/x')
  await expect.poll(() => sentTo('/build')).toHaveLength(2)
  expect(
    sentTo('/build')
      .map((one) => `${one.providerVersionNumber}: ${one.providerVersionDescriptions}`)
      .sort(),
  ).toEqual(['new: latest from main branch', 'old: deployed in prod'])

  for (const { pactUrl, providerVersionNumber: version } of sentTo('/build')) {
    const provider = await serverOf(() => ({ headers: { 'Content-Type': 'text/plain' }, body: version }))
    const { code } = await run(PACT, [
      ...['verifier', '--webhook-callback-url', pactUrl, '--broker-url', `${url}/__broker`, '--token', TOKEN],
      ...['--provider-name', 'api', '--hostname', '127.0.0.1', '--port', new URL(provider.url).port],
      ...['--publish', '--provider-version', version, '--provider-branch', 'main'],
    ])
    expect([code, provider.calls.length]).toEqual([version === 'new' ? 0 : 1, 1])
  }
  await expect.poll(() => sentTo('/status/c0ffee')).toHaveLength(2)
  const statuses = sentTo('/status/c0ffee')
  expect(statuses.map((one) => one.githubVerificationStatus).sort()).toEqual(['failure', 'success'])
  const result = await fetch(statuses[0].verificationResultUrl, { headers: { Authorization: `Bearer ${TOKEN}` } })
  expect((await result.json()).success).toBe(statuses[0].githubVerificationStatus === 'success')

  const refused = await attempt('create-webhook', `${ci}/other`, '-X', 'POST', '--contract-published')
  expect([refused.code > 0, refused.text]).toEqual([true, expect.stringContaining('Only the operator')])
  expect(received).toHaveLength(4)
})
