// The verdict against a model that keeps a list of everything that happened, and searches it.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { updateApplication } from '../../src/ledger/applications.ts'
import { cleanUpStep } from '../../src/ledger/clean-up.ts'
import { hashOf } from '../../src/ledger/content.ts'
import { endDeployment, recordDeployment } from '../../src/ledger/deployments.ts'
import { createEnvironment } from '../../src/ledger/environments.ts'
import { deleteBranch } from '../../src/ledger/heads.ts'
import { recordPacts } from '../../src/ledger/publishing.ts'
import { recordResult } from '../../src/ledger/results.ts'
import { verdictOn } from '../../src/ledger/verdict/verdict.ts'
import { recordVersion } from '../../src/ledger/versions.ts'
import { fuzz } from '../support/fuzz.ts'
import { NOTHING_SERVED } from './support.ts'

const { constant, constantFrom: oneOf, record } = fc
const APPLICATIONS = ['a', 'b', 'c']
const [application, number, content] = [oneOf(...APPLICATIONS), oneOf('1', '2', '3'), oneOf('x', 'x', 'x', 'y')]
const [branch, environment] = [oneOf('main', 'feature'), oneOf('prod', 'prod', 'test')]
const labels = { branch: fc.option(branch, { nil: undefined, freq: 3 }), tags: oneOf([], ['t']) }
const kinds = (weight, type, fields) => ({
  weight,
  arbitrary: record({ type: constant(type), application, number, ...fields }),
})
const step = fc.oneof(
  kinds(3, 'publish', { provider: application, content, ...labels }),
  kinds(1, 'version', labels),
  kinds(8, 'result', {
    consumer: application,
    content,
    outcome: oneOf('passed', 'passed', 'passed', 'failed', 'partial'),
  }),
  kinds(3, 'deploy', { environment, kind: oneOf('deployed', 'released'), instance: oneOf(undefined, 'blue') }),
  kinds(1, 'end', {}),
  kinds(1, 'deleteBranch', { branch }),
)
const destination = fc.oneof(
  record({ by: constant('environment'), name: environment }),
  oneOf({ by: 'newest' }, { by: 'mainBranch' }, { by: 'tag', name: 't' }, { by: 'allTagged', name: 't' }),
  record({ by: constant('branch'), name: branch }),
)
const choice = fc.oneof(
  { weight: 3, arbitrary: record({ by: constant('number'), name: number }) },
  { weight: 1, arbitrary: destination },
)
const question = record({
  subjects: fc.uniqueArray(record({ application, choice }), {
    minLength: 1,
    maxLength: 2,
    selector: (one) => one.application,
  }),
  destination: fc.option(destination, { nil: undefined }),
  ignored: fc.oneof(constant([]), fc.array(record({ application, number: oneOf(undefined, '1') }), { maxLength: 1 })),
})

const documentOf = (description) => ({ interactions: [{ description }] })

async function apply(ledger, deployments, { type, ...given }) {
  const { application, number, consumer, provider, content, outcome, kind } = given
  const version = { ...given, mainBranches: ['main'] }
  if (type === 'publish') await recordPacts(ledger, { ...version, pacts: [{ provider, pact: documentOf(content) }] })
  if (type === 'version' || type === 'deploy') await recordVersion(ledger, version)
  if (type === 'deploy')
    deployments.push(
      await recordDeployment(ledger, { ...given, instance: kind === 'deployed' ? given.instance : undefined }),
    )
  if (type === 'deleteBranch') await deleteBranch(ledger, application, given.branch)
  if (type === 'result') {
    const hash = await hashOf(consumer, application, documentOf(content))
    await recordResult(ledger, {
      consumer,
      provider: application,
      providerVersion: number,
      hash,
      outcome,
      method: 'replay',
    })
  }
  for (const one of type === 'end' ? deployments : []) {
    if (one.application === application && one.deployment.number === number) await endDeployment(ledger, one)
  }
}

const numbersOf = (steps) => [...new Set(steps.map(({ number }) => number))]

/** The steps that made a version live in an environment, and that no later step has undone. */
function liveSteps(steps, application, environment) {
  const own = steps.filter((one) => one.application === application)
  const takesPlace = (one, next) =>
    next.kind === one.kind &&
    next.environment === environment &&
    (one.kind === 'deployed' ? next.instance === one.instance : next.number === one.number)
  const ends = (one, next) => (next.type === 'end' ? next.number === one.number : takesPlace(one, next))
  return own.filter((one, at) => one.environment === environment && !own.slice(at + 1).some((next) => ends(one, next)))
}

function versionsIn(steps, application, { by, name }) {
  const own = steps.filter((one) => one.application === application)
  const all = numbersOf(own.filter(({ type }) => type !== 'end' && type !== 'deleteBranch'))
  if (by === 'number') return all.filter((number) => number === name)
  if (by === 'newest') return all.slice(-1)
  if (by === 'environment') return numbersOf(liveSteps(steps, application, name))
  if (by === 'branch' || by === 'mainBranch') {
    const onBranch = own.filter((one) => one.branch === (name ?? 'main'))
    return numbersOf(onBranch.slice(onBranch.findLastIndex(({ type }) => type === 'deleteBranch') + 1)).slice(-1)
  }
  const tagged = all.filter((number) => own.some((one) => one.number === number && one.tags?.length))
  return by === 'tag' ? tagged.slice(-1) : tagged
}

function expected(steps, { subjects, destination, ignored }) {
  const asked = (name) => subjects.find(({ application }) => application === name)?.choice
  const versions = (name) => versionsIn(steps, name, asked(name) ?? destination)
  const isIgnored = (name, number) =>
    ignored.some((one) => one.application === name && [undefined, number].includes(one.number))
  const last = (type, fields, until) =>
    steps
      .slice(0, until)
      .findLast(
        (one) =>
          one.type === type &&
          one.outcome !== 'partial' &&
          Object.keys(fields).every((key) => one[key] === fields[key]),
      )
  const outcomesOf = (consumer, provider) =>
    versions(consumer).flatMap((number) => {
      if (isIgnored(consumer, number)) return []
      const { by, name } = asked(consumer) ?? destination
      const live = by === 'environment' ? liveSteps(steps, consumer, name).filter((one) => one.number === number) : []
      const moments = [steps.length, ...live.map((one) => steps.indexOf(one))]
      const pacts = moments.flatMap(
        (until) => last('publish', { application: consumer, number, provider }, until) ?? [],
      )
      return pacts.flatMap(({ content }) => {
        const results = versions(provider).map((one) =>
          last('result', { application: provider, number: one, consumer, content }),
        )
        return (results.length ? results : [undefined])
          .filter((one) => !isIgnored(provider, one?.number))
          .map((one) => one?.outcome)
      })
    })
  const counts = (pair) => (destination ? pair.some(asked) : pair.every(asked))
  const pairs = APPLICATIONS.flatMap((consumer) => APPLICATIONS.map((provider) => [consumer, provider]))
  const outcomes = pairs.filter(counts).flatMap((pair) => outcomesOf(...pair))

  const isMissing = ({ application, choice }) =>
    !versions(application).length && !isIgnored(application, choice.by === 'number' ? choice.name : undefined)
  if (subjects.some(isMissing)) return false
  if (outcomes.includes(undefined)) return null
  if (outcomes.includes('failed')) return false
  return destination || subjects.length > 1 ? true : null
}

async function ledgerAfter(steps) {
  const [ledger, deployments] = [memoryStore(), []]
  for (const name of ['prod', 'test']) await createEnvironment(ledger, { name, production: false })
  for (const name of APPLICATIONS) await updateApplication(ledger, name, () => ({}))
  for (const one of steps) await apply(ledger, deployments, one)
  return ledger
}

const history = fc.array(step, { minLength: 10, maxLength: 70, size: 'max' })
const questions = fc.array(question, { minLength: 30, maxLength: 30 })

test('the verdict agrees with the model', async () => {
  const seen = new Set()
  const property = fc.asyncProperty(history, questions, async (steps, asked) => {
    const ledger = await ledgerAfter(steps)
    for (const one of asked) {
      const { deployable, rows } = await verdictOn(ledger, NOTHING_SERVED, one)
      expect(deployable, JSON.stringify(one)).toBe(expected(steps, one))
      if (rows.length > 1) seen.add(deployable)
    }
  })
  await fuzz(property, 40)
  expect(seen).toEqual(new Set([true, false, null]))
})

test('a clean-up changes no verdict about what is live, newest or a head', async () => {
  const property = fc.asyncProperty(history, questions, async (steps, asked) => {
    const ledger = await ledgerAfter(steps)
    let cursor = ''
    do cursor = (await cleanUpStep(ledger, { keepDays: 0, cursor })).cursor
    while (cursor)
    for (const { destination = { by: 'newest' }, subjects } of asked) {
      const one = { subjects: [{ ...subjects[0], choice: { by: 'newest' } }], destination, ignored: [] }
      if (destination.by !== 'allTagged')
        expect((await verdictOn(ledger, NOTHING_SERVED, one)).deployable).toBe(expected(steps, one))
    }
  })
  await fuzz(property, 15)
})
