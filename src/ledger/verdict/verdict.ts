// can-i-deploy. docs/reference/ledger.md states the rules.
import { invalid } from '../../api/refusal.ts'
import { quoted } from '../../base/words.ts'
import type { BlobStore } from '../../storage/blob-store.ts'
import { readApplication, requireApplication } from '../applications.ts'
import { liveIn } from '../deployments.ts'
import { requireEnvironment } from '../environments.ts'
import { mapCalls, requireKnownFormat, requireWritable } from '../objects.ts'
import type { Served } from '../served.ts'
import { readVersion } from '../versions.ts'
import { type Need, needsOf } from './needs.ts'
import { describeVersion, type Row, rowsOf } from './rows.ts'
import { type Choice, describeChoice, type Selection, select } from './selection.ts'

export interface Ignored {
  readonly application: string
  readonly number?: string | undefined
}

export interface Question {
  readonly subjects: readonly { readonly application: string; readonly choice: Choice }[]
  /** Chooses the versions of the subjects' counterparts. Without it, only the pacts among the subjects count. */
  readonly destination?: Choice | undefined
  readonly ignored?: readonly Ignored[] | undefined
}

export interface Verdict {
  /** Null for unknown. */
  readonly deployable: boolean | null
  /** Why; one at least. */
  readonly reasons: readonly string[]
  readonly rows: readonly (Row & { readonly isIgnored: boolean })[]
  readonly warnings: readonly string[]
}

async function selectSubjects(ledger: BlobStore, { subjects, destination }: Question): Promise<Selection[]> {
  if (!subjects.length) throw invalid('Name a pacticipant and its version.')
  for (const choice of [destination, ...subjects.map((subject) => subject.choice)]) {
    if (choice?.by === 'environment') await requireEnvironment(ledger, choice.name)
  }
  return mapCalls(subjects, async ({ application: name, choice }) =>
    select(ledger, name, await requireApplication(ledger, name, 400), choice),
  )
}

/** `--to production` is easily written for `--to-environment production`, so what is live there counts as well. */
async function selectCounterpart(ledger: BlobStore, name: string, destination: Choice): Promise<Selection[]> {
  const application = await readApplication(ledger, name)
  const choices = [destination]
  if ((destination.by === 'tag' || destination.by === 'allTagged') && liveIn(application, destination.name).length) {
    choices.push({ by: 'environment', name: destination.name })
  }
  return mapCalls(choices, (choice) => select(ledger, name, application, choice))
}

function withoutRepeats(rows: readonly Row[]): Row[] {
  const identityOf = (row: Row): string =>
    JSON.stringify([row.consumer, row.consumerVersion, row.provider, row.providerVersion, row.hash])
  return [...new Map(rows.map((row) => [identityOf(row), row])).values()]
}

async function findRows(
  ledger: BlobStore,
  served: Served,
  subjects: readonly Selection[],
  destination: Choice | undefined,
): Promise<{ rows: Row[]; counterparts: Selection[] }> {
  const isSubject = (name: string): boolean => subjects.some((subject) => subject.name === name)
  const isCounted = (name: string): boolean => destination !== undefined || isSubject(name)
  const needs: Need[] = []
  for (const subject of subjects) needs.push(...(await needsOf(subject, served, isCounted)))

  const consumers = new Set([
    ...subjects.flatMap(({ application }) => application?.consumers ?? []),
    ...served.pacts.filter(({ provider }) => isSubject(provider)).map(({ consumer }) => consumer),
  ])
  const others = [...new Set([...consumers, ...needs.map(({ provider }) => provider)])].filter(
    (name) => !isSubject(name),
  )
  const counterparts = destination
    ? (await mapCalls(others, (name) => selectCounterpart(ledger, name, destination))).flat()
    : []
  for (const counterpart of counterparts) needs.push(...(await needsOf(counterpart, served, isSubject)))

  const pairs = needs.flatMap((need) =>
    [...subjects, ...counterparts].filter(({ name }) => name === need.provider).map((provider) => ({ need, provider })),
  )
  const rows = await mapCalls(pairs, async ({ need, provider }) => rowsOf(ledger, need, provider))
  return { rows: withoutRepeats(rows.flat()), counterparts }
}

function covers(ignored: readonly Ignored[], application: string, number: string | undefined): boolean {
  return ignored.some((one) => one.application === application && (one.number === undefined || one.number === number))
}

async function idleIgnores(ledger: BlobStore, ignored: readonly Ignored[]): Promise<string[]> {
  const warnings = await mapCalls(ignored, async ({ application, number }) => {
    const found = await (number === undefined
      ? readApplication(ledger, application)
      : readVersion(ledger, application, number))
    const what = number === undefined ? `pacticipant ${quoted(application)}` : describeVersion(application, number)
    return found ? [] : [`The ledger has no ${what} to ignore.`]
  })
  return warnings.flat()
}

/** The ledger cannot tell a provider that was dropped from a publish that stopped halfway. */
function droppedProviders({ name, application, versions }: Selection, rows: readonly Row[]): string[] {
  return versions.flatMap(({ number, pacts }) => {
    const hasPact = (provider: string): boolean =>
      pacts.some((pact) => pact.provider === provider) ||
      rows.some((row) => row.consumer === name && row.provider === provider)
    const dropped = (application?.providers ?? []).map((provider) => provider.name).filter((one) => !hasPact(one))
    if (!dropped.length) return []
    return `No pact with ${dropped.map(quoted).join(' or ')} was published for ${describeVersion(name, number)}, although other versions have one.`
  })
}

function unconnected({ name, application }: Selection, rows: readonly Row[]): string[] {
  if (rows.length || application?.consumers.length || application?.providers.length) return []
  return [`No pact has ever been published by or for ${quoted(name)}. Names must be spelt exactly as in the pacts.`]
}

/** It needs nothing if it is really not there, but a deployment may have gone unrecorded, or a tag be misspelt. */
function absentConsumer({ name, choice, versions }: Selection, rows: readonly Row[]): string[] {
  if (versions.length || rows.some(({ consumer, provider }) => consumer === name || provider === name)) return []
  return [`No version of the consumer ${quoted(name)} ${describeChoice(choice)}, so it was left out.`]
}

/** It may have dropped the provider, or have been recorded without its pacts. */
function pactlessConsumer(
  { name, versions }: Selection,
  subjects: readonly Selection[],
  rows: readonly Row[],
): string[] {
  const providers = subjects.filter(({ application }) => application?.consumers.includes(name))
  return versions.flatMap(({ number }) => {
    const own = rows.filter(({ consumer, consumerVersion }) => consumer === name && consumerVersion === number)
    return providers
      .filter((provider) => !own.some((row) => row.provider === provider.name))
      .map(
        (provider) =>
          `No pact with ${quoted(provider.name)} was published for ${describeVersion(name, number)}, so it was left out.`,
      )
  })
}

/** The mock takes these for one provider, and the ledger for two. */
function otherSpellings({ name }: Selection, served: Served): string[] {
  return served.pacts
    .filter(({ provider }) => provider !== name && provider.toLowerCase() === name.toLowerCase())
    .map(
      ({ consumer, provider }) =>
        `A pact of ${quoted(consumer)} names ${quoted(provider)}, which is another pacticipant than ${quoted(name)}.`,
    )
}

function decide(missing: readonly Selection[], rows: readonly Row[]): Pick<Verdict, 'deployable' | 'reasons'> {
  if (missing.length) {
    const reasons = missing.map(({ name, choice }) => `No version of ${quoted(name)} ${describeChoice(choice)}.`)
    return { deployable: false, reasons }
  }
  const against = rows.filter(({ outcome }) => outcome !== 'passed')
  if (against.length) {
    const deployable = against.some(({ outcome }) => outcome === 'unknown') ? null : false
    return { deployable, reasons: [...new Set(against.map(({ reason }) => reason))] }
  }
  const reason = rows.length
    ? 'Every verification that is needed has passed.'
    : 'No pact that counts needs to be verified.'
  return { deployable: true, reasons: [reason] }
}

/** Reads the store afresh, and changes nothing. Its calls follow the number of counterparts and their live versions. */
export async function verdictOn(ledger: BlobStore, served: Served, question: Question): Promise<Verdict> {
  const { destination, ignored = [] } = question
  await requireKnownFormat(ledger)
  const subjects = await selectSubjects(ledger, question)
  const found = await findRows(ledger, served, subjects, destination)
  const rows = found.rows.map((row) => ({
    ...row,
    // As in a Pact Broker, only the provider's name clears a row that has no result.
    isIgnored:
      covers(ignored, row.consumer, row.consumerVersion) || covers(ignored, row.provider, row.result?.providerVersion),
  }))
  const missing = subjects.filter(
    ({ name, choice, versions }) =>
      !versions.length && !covers(ignored, name, choice.by === 'number' ? choice.name : undefined),
  )
  const remarks = [
    ...(await idleIgnores(ledger, ignored)),
    ...subjects.flatMap((one) => [
      ...unconnected(one, rows),
      ...otherSpellings(one, served),
      ...droppedProviders(one, rows),
    ]),
    ...found.counterparts.flatMap((one) => [...absentConsumer(one, rows), ...pactlessConsumer(one, subjects, rows)]),
  ]
  const warnings = [...new Set(remarks)]
  const decision = decide(
    missing,
    rows.filter(({ isIgnored }) => !isIgnored),
  )
  if (!decision.deployable) return { ...decision, rows, warnings }

  if (!destination && new Set(subjects.map(({ name }) => name)).size < 2) {
    const reason =
      'There is nothing to compare with: name an environment, a tag, the latest versions or a second pacticipant.'
    return { deployable: null, reasons: [reason], rows, warnings }
  }
  await requireWritable(ledger)
  return { ...decision, rows, warnings }
}
