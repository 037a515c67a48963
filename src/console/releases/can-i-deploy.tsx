import type { VNode } from 'preact'
import { useId, useLayoutEffect, useState } from 'preact/hooks'
import type { Ledger, Verdict } from '../../api/ledger.ts'
import { admin, type Query, queryText } from '../api/admin.ts'
import { useLoaded } from '../hooks.ts'
import { amend } from '../route.ts'
import { Choice, submitting, TextField } from '../ui/fields.tsx'
import { Icon } from '../ui/icon.tsx'
import { Notice, Pending } from '../ui/notice.tsx'
import { clockTime, distinct } from '../words.ts'
import { CheckTable } from './checks.tsx'
import { LOOKS, Tally } from './outcome.tsx'
import { VersionNumber } from './version.tsx'

type Question = Readonly<Record<'application' | 'version' | 'environment', string>>

/** The link holds the question that was asked, so one that is shared or gone back to is answered at once. */
export function CanIDeploy({ ledger, query }: { readonly ledger: Ledger; readonly query: Query }): VNode {
  const environments = ledger.environments.map(({ name }) => name)
  const onlyEnvironment = environments.length === 1 ? environments[0] : undefined
  const asked: Question = {
    application: query.application ?? '',
    version: query.version ?? '',
    environment: query.environment ?? onlyEnvironment ?? '',
  }
  const [draft, setDraft] = useState<Question>()
  const [askings, setAskings] = useState(0)
  useLayoutEffect(() => setDraft(undefined), [queryText(asked)])
  const question = draft ?? asked
  const { application, version, environment } = question
  const isComplete = Object.values(question).every((value) => value.trim())
  const edit = (changes: Partial<Question>): void => setDraft({ ...question, ...changes })
  function ask(): void {
    amend({ ...question, version: version.trim() })
    setDraft(undefined)
    setAskings(askings + 1)
  }
  const list = useId()
  const chosen = ledger.applications.find(({ name }) => name === application)
  const suggested = distinct([chosen?.newest ?? null, ...(chosen?.live.map((one) => one.version) ?? [])])
  const newestOf = (name: string): string => ledger.applications.find((one) => one.name === name)?.newest ?? ''
  return (
    <>
      <form class="card padded inline bottom" onSubmit={submitting(ask)}>
        <Choice
          label="Application"
          none="choose"
          options={distinct([...ledger.applications.map(({ name }) => name), application || null])}
          value={application}
          onChange={(name): void => edit({ application: name, version: newestOf(name) })}
        />
        <TextField label="Version" list={list} value={version} onChange={(text): void => edit({ version: text })} />
        <datalist id={list}>
          {suggested.map((number) => (
            <option key={number} value={number} />
          ))}
        </datalist>
        <Choice
          label="To environment"
          none={environments.length > 1 ? 'choose' : undefined}
          options={distinct([...environments, environment || null])}
          value={environment}
          onChange={(name): void => edit({ environment: name })}
        />
        <button type="submit" class="primary" disabled={!isComplete}>
          Ask
        </button>
      </form>
      {isComplete && !draft ? (
        <Answer key={askings} question={question} revision={ledger} />
      ) : (
        <p class="vacant">The answer is yes only if every pact with the versions that are live there has passed.</p>
      )}
    </>
  )
}

const ANSWERS = {
  passed: { word: 'Yes', advice: 'It can be deployed.' },
  failed: { word: 'No', advice: 'Do not deploy it.' },
  unknown: { word: 'Unknown', advice: 'This is not a yes: do not deploy it.' },
} as const

/** Asking again takes the old verdict away first, so none stays beside a failure. */
function Answer({ question, revision }: { readonly question: Question; readonly revision: unknown }): VNode {
  const search = queryText(question)
  const loaded = useLoaded(
    async () => ({ ...(await admin<Verdict>('GET', `/ledger/verdict${search}`)), time: new Date().toISOString() }),
    [search, revision],
  )
  if (!loaded.value) return <Pending {...loaded} />
  const { deployable, reasons, warnings, checks, time } = loaded.value
  const outcome = deployable === true ? 'passed' : deployable === false ? 'failed' : 'unknown'
  const isWaiting = checks.some((check) => check.outcome === 'unknown' && check.providerVersion !== null)
  const inRows = new Set(checks.map(({ reason }) => reason))
  return (
    <section class="stack" aria-label="Verdict">
      <Notice tone={LOOKS[outcome].tone}>
        <h2 class="verdict">
          <Icon name={LOOKS[outcome].icon} />
          {ANSWERS[outcome].word}
        </h2>
        <p>{[ANSWERS[outcome].advice, ...reasons.filter((reason) => !inRows.has(reason))].join(' ')}</p>
        {isWaiting && (
          <p>Where a result is missing, have that provider version verify the whole pact and publish its result.</p>
        )}
        <p class="hint">
          <bdi>{question.application}</bdi> <VersionNumber number={question.version} /> to{' '}
          <bdi>{question.environment}</bdi>, as of {clockTime(time)}
        </p>
      </Notice>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          <strong>Warning.</strong> {warning}
        </Notice>
      ))}
      {checks.length > 0 && (
        <>
          <Tally checks={checks} />
          <CheckTable checks={checks} />
        </>
      )}
    </section>
  )
}
