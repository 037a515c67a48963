import type { VNode } from 'preact'
import type { Detail } from '../../api/interactions.ts'
import { ANY_METHOD } from '../../contract/interaction.ts'
import { type JsonObject, keysOf, stringifyJson } from '../../syntax/json/value.ts'
import { type Catalog, loadDetail } from '../api/catalog.ts'
import { useLoaded } from '../hooks.ts'
import { commandFor, exampleRequest } from '../http/command.ts'
import { bodyLines, headerLines, requestLines } from '../http/lines.ts'
import { Listing } from '../http/listing.tsx'
import { Notes } from '../http/notes.tsx'
import { href } from '../route.ts'
import { Parties } from '../ui/badges.tsx'
import { Copyable } from '../ui/copy.tsx'
import { Section } from '../ui/layout.tsx'
import { Notice, Pending } from '../ui/notice.tsx'
import { figure } from '../words.ts'

interface Props {
  readonly id: string
  readonly catalog: Catalog
  /** Where it is live, if it is not one of the catalog's. */
  readonly environment: string | undefined
}

function hintFor({ request, fromDocument }: Detail): string {
  if (fromDocument) return 'The request above is only an example. The schemas in the document have the details.'
  return request.literal
    ? 'Where no rule applies, it must equal the example. Extra headers do no harm.'
    : 'The request above is only an example; nothing else about it is checked.'
}

/** An interaction as documentation. */
export function InteractionPage({ id, catalog, environment }: Props): VNode {
  const loaded = useLoaded(() => loadDetail(id, catalog.branch, environment), [id, catalog, environment])
  const detail = loaded.value
  if (!detail) return <Pending {...loaded} />
  const { description, file, states, stateParams, request, response, status, priority, delayMilliseconds } = detail
  return (
    <>
      <header class="title">
        <div>
          <h1>{description}</h1>
          <p class="hint">
            <Parties {...detail} /> · {file} · <code>{id}</code>
            {priority !== null && ` · priority ${priority}`}
          </p>
        </div>
        <a class="button primary" href={href(['try', id], { environment })}>
          Try it
        </a>
      </header>
      {detail.fromDocument && (
        <Notice tone="plain">
          This rests on an OpenAPI document alone. It answers only where no contract has the method and path.
        </Notice>
      )}
      <States names={states} params={stateParams} />
      <div class="columns">
        <Section title="Request" aside={detail.method === ANY_METHOD && <span class="hint">with any method</span>}>
          <Listing
            head={[...requestLines(request.method, request.target), ...headerLines(request.headers)]}
            body={bodyLines(request.body)}
          />
          <Notes label="A request matches when" notes={request.rules} />
          <p class="hint">{hintFor(detail)}</p>
        </Section>
        <Section
          title="Response"
          aside={delayMilliseconds ? <span class="hint">after {figure(delayMilliseconds)} ms</span> : undefined}
        >
          <Listing
            head={[{ part: 'start', value: String(status) }, ...headerLines(response.headers)]}
            body={bodyLines(response.body)}
          />
          <Notes label="In each response from the mock" notes={response.generators} />
          <Notes label="The provider promises that" notes={response.rules} />
        </Section>
      </div>
      <Section title="From a terminal">
        <Copyable what="the curl line" text={commandFor(exampleRequest(detail, catalog), catalog.needsAccessKey)} />
      </Section>
    </>
  )
}

interface StatesProps {
  readonly names: readonly string[]
  readonly params?: readonly JsonObject[]
}

export function States({ names, params }: StatesProps): VNode | null {
  if (!names.length) return null
  return (
    <ul class="given" aria-label="Provider states">
      {names.map((name, at) => {
        const values = params?.[at] ?? {}
        return (
          <li key={name}>
            <span class="hint">{at ? 'and' : 'Given'}</span> {name}{' '}
            {keysOf(values).length > 0 && <code>{stringifyJson(values)}</code>}
          </li>
        )
      })}
    </ul>
  )
}
