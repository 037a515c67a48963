import type { VNode } from 'preact'
import type { JournalEntry } from '../../api/journal.ts'
import { environmentOf } from '../../catalog/environment-key.ts'
import { branchOf } from '../../storage/branch.ts'
import { States } from '../contracts/interaction.tsx'
import { useLoaded } from '../hooks.ts'
import { Comparison } from '../http/comparison.tsx'
import { bodyLines, headerLines, requestLines } from '../http/lines.ts'
import { Listing } from '../http/listing.tsx'
import { href } from '../route.ts'
import { effectOf } from '../runs/faults.tsx'
import { requestOf } from '../try/again.ts'
import { Result } from '../ui/badges.tsx'
import { Section } from '../ui/layout.tsx'
import { Notice, Pending } from '../ui/notice.tsx'
import { clockTime, figureOf } from '../words.ts'
import { loadEntry } from './requests.ts'

interface Props {
  /** Without one, it is of the traffic outside runs. */
  readonly run?: string
  readonly id: string
  /** The entry, if it is among those that the list has loaded. */
  readonly known: JournalEntry | undefined
}

/** One recorded request. */
export function EntryPage({ run, id, known }: Props): VNode {
  const loaded = useLoaded(async () => known ?? loadEntry(run, id), [id])
  const entry = known ?? loaded.value
  if (!entry) return <Pending {...loaded} />
  const { result, status, time, states, interaction, detail, closest, passedOver, fault, transition } = entry
  const { method, path, body } = entry.request
  const request = requestOf(entry)
  const compared = passedOver ?? closest

  return (
    <>
      <header class="title">
        <div>
          <h1 class="code">
            {method} {path}
          </h1>
          <p class="hint">
            Answered {status} at {clockTime(time)}
            {entry.selectors && ` · sent to ${entry.selectors}`}
            {body?.truncated && ` · only the start of its body of ${figureOf(body.size, 'byte')} is kept`}
          </p>
        </div>
        <a class="button" href={href(['try'], { again: id, run })}>
          Send again
        </a>
      </header>
      <Notice tone={result !== 'hit' ? 'bad' : detail ? 'warn' : 'good'}>
        <Result name={result} />{' '}
        {interaction && (
          <>
            Matched{' '}
            <a
              href={href(['contracts', interaction.id], {
                branch: branchOf(interaction.file),
                environment: environmentOf(interaction.file),
              })}
            >
              {interaction.description}
            </a>
            . {interaction.fromDocument && 'This answer rests on an OpenAPI document alone; no contract covers it. '}
          </>
        )}
        {detail}
      </Notice>
      {fault && <Notice tone="warn">It met a fault: {effectOf(fault)}.</Notice>}
      {transition && (
        <Notice tone={transition.stored ? 'plain' : 'bad'}>
          {transition.stored
            ? `It changed the states to: ${transition.states?.join(', ') || 'none'}.`
            : 'Its change of states could not be stored.'}
        </Notice>
      )}
      <States names={states} />
      {compared.length ? (
        <Comparison request={request} closest={compared} title={passedOver && 'Passed over'} />
      ) : (
        <Section title="Request">
          <Listing
            head={[...requestLines(method, request.target), ...headerLines(request.headers)]}
            body={bodyLines(body)}
          />
        </Section>
      )}
    </>
  )
}
