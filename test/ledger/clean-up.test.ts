import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { cleanUpStep } from '../../src/ledger/clean-up.ts'
import { recordVersion } from '../../src/ledger/versions.ts'
import { folderStore } from '../../src/storage/folder.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { contentsOf, gateOf, runningGate, watched } from './support.ts'

afterEach(() => void vi.useRealTimers())

const daysLater = (days) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + days * 86_400_000 })

async function cleanUp(ledger, given = {}) {
  const pruned = []
  let cursor = ''
  do {
    const step = await cleanUpStep(ledger, { keepDays: 30, ...given, cursor })
    pruned.push(...step.pruned.map(({ application, number }) => `${application}@${number}`))
    cursor = step.cursor
  } while (cursor)
  return pruned.sort()
}

/** web@old and api@old are the only versions that nothing keeps. */
async function aged() {
  const gate = await runningGate()
  await gate.publish('web@old', 'api', { paths: 'o', branch: 'main' })
  await gate.verify('web@old', 'api@old')
  await gate.publish('web@2', 'api', { branch: 'main' })
  await gate.version('api@2')
  daysLater(40)
  return gate
}

test('prunes old versions with what only they use, and keeps the live, the newest and the heads', async () => {
  const { ledger, publish, version, verify, release, deploy, tag, verdict } = await runningGate()
  await publish('web@old', 'api', { paths: 'o', branch: 'main', tags: ['t'] })
  await publish('web@old', 'api', { paths: 'p', onConflict: 'merge' })
  await publish('web@same', 'api')
  await verify('web@old', 'api@old')
  await publish('web@last-with-mail', 'mail')
  for (const name of ['released', 'head', 'tagged', 'just-replaced']) await publish(`web@${name}`, 'api')
  await Promise.all([
    release('web@released'),
    version('web@head', 'main'),
    tag('web@tagged', 't'),
    deploy('web@just-replaced', 'x'),
  ])
  await Promise.all([publish('web@newest', 'api'), version('api@newest')])
  expect(await cleanUp(ledger)).toEqual([])
  daysLater(40)
  await deploy('web@1', 'x')

  const before = await contentsOf(ledger)
  const old = ['api@old', 'web@old', 'web@same']
  expect(await cleanUp(ledger, { dryRun: true })).toEqual(old)
  expect(await contentsOf(ledger)).toEqual(before)
  expect([await cleanUp(ledger), await cleanUp(ledger)]).toEqual([old, []])
  const left = Object.keys(await contentsOf(ledger))
  const count = (prefix) => left.filter((key) => key.startsWith(prefix)).length
  expect(['pacts/', 'results/', 'passes/', 'index/verifiers/', 'index/tagged/'].map(count)).toEqual([2, 1, 1, 1, 1])
  expect([await verdict('api@1'), await verdict('web@head'), await verdict('web@old')]).toEqual([true, true, false])
})

test('keeps a version that was live lately, however many deployments have followed', async () => {
  const { ledger, deploy } = await aged()
  await deploy('web@old')
  for (let round = 0; round < 25; round++) await deploy(`web@${1 + (round % 2)}`)
  expect(await cleanUp(ledger)).toEqual(['api@old'])
  daysLater(40)
  expect(await cleanUp(ledger)).toEqual(['web@old'])
  await deploy('web@2')
  expect(await cleanUp(ledger)).toEqual([])
})

test('a pruned version that is made again does not pass for having no pacts', async () => {
  const { ledger, version, deploy, publish, verdict } = await aged()
  await cleanUp(ledger)
  await version('web@old')
  await deploy('web@old')
  expect([await verdict('web@old'), await verdict('api@1')]).toEqual([null, null])
  await publish('web@old', 'api')
  expect(await verdict('api@1')).toBe(true)
})

test('whenever a deployment or a publish cuts in, it is refused or nothing of it is pruned', async () => {
  const { ledger: first } = await aged()
  let total = 0
  await cleanUp(watched(first, () => void total++))
  const outcomes = new Set()
  for (let at = 0; at < total; at++) {
    vi.useRealTimers()
    const { ledger, deploy, publish, call } = await aged()
    let [calls, isDeployed] = [0, false]
    await cleanUp(
      watched(ledger, async () => {
        if (calls++ !== at) return
        isDeployed = await deploy('web@old').then(Boolean, () => false)
        await publish('web@3', 'api', { paths: 'o' })
      }),
    )
    const status = async (number) => (await call(`GET /pacts/provider/api/consumer/web/version/${number}`)).status
    await publish('web@4', 'api')
    expect([await status('old'), await status('3')]).toEqual([isDeployed ? 200 : 404, 200])
    outcomes.add(isDeployed)
  }
  expect(outcomes.size).toBe(2)
})

test('each step stays within the calls that a Worker may make', async () => {
  const { ledger, publish, verify } = await gateOf()
  const consumers = Array.from({ length: 12 }, (_, at) => `c${at}@1`)
  for (const consumer of consumers) await publish(consumer, 'api')
  for (let number = 0; number < 50; number++) await Promise.all(consumers.map((one) => verify(one, `api@${number}`)))
  let [calls, most, pruned, cursor] = [0, 0, 0, undefined]
  do {
    calls = 0
    const step = await cleanUpStep(
      watched(ledger, () => void calls++),
      { keepDays: 0, cursor },
    )
    ;[most, pruned, cursor] = [Math.max(most, calls), pruned + step.pruned.length, step.cursor]
  } while (cursor)
  expect([pruned, most < 700]).toEqual([49, true])
})

test('the command prunes a store directly, after a dry run', async () => {
  const folder = folderOf()
  const ledger = folderStore(join(folder, '.pacthost-ledger'), { mayBeMissing: true })
  for (const number of ['1', '2']) await recordVersion(ledger, { application: 'web', number })
  const run = async (...words) => (await pacthost(['clean-up', '--to', folder, ...words])).stdout
  expect(await run()).toBe('Pruned 0 versions.\n')
  expect(await run('--keep-days', '0', '--dry-run')).toBe('"web" "1"\nWould prune 1 version.\n')
  expect(await run('--keep-days', '0')).toBe('"web" "1"\nPruned 1 version.\n')
  expect((await pacthost(['clean-up', '--to', folder, '--keep-days', '-1'])).code).toBe(2)
})
