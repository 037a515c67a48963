import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type * as api from '../../api/messages.ts'
import { admin, queryText } from '../api/admin.ts'
import { useLoaded } from '../hooks.ts'
import { amend, href } from '../route.ts'
import { Search } from '../ui/fields.tsx'
import { Split } from '../ui/layout.tsx'
import { Empty, Pending } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import type { ViewProps } from '../view-props.ts'
import { figureOf, searched } from '../words.ts'
import { MessagePage } from './message.tsx'

const textOf = ({ description, label, consumer, provider, states }: api.Message): string =>
  [description, label, consumer, provider, ...states].join(' ')

export function Messages({ route: { item, query }, catalog }: ViewProps): VNode {
  const { branch } = catalog
  const load = (): Promise<api.Messages> => admin('GET', `/messages${queryText({ branch })}`)
  const loaded = useLoaded(load, [branch], catalog)
  const { messages, targets = [] } = loaded.value ?? {}
  const found = useMemo(() => searched(messages ?? [], query.q ?? '', textOf), [messages, query.q])
  if (!messages) return <Pending {...loaded} />
  if (!messages.length) {
    return (
      <Empty title="No message contracts">
        <p>The messages of Pact files appear here, ready to be triggered.</p>
        <a href={href(['contracts'])}>Upload a file</a>
      </Empty>
    )
  }
  const list = (
    <>
      <header>
        <Search label="Search messages" shortcut value={query.q ?? ''} onChange={(q): void => amend({ q })} />
        <div class="inline hint">{figureOf(found.length, 'message')}</div>
      </header>
      {!found.length && <Empty title="Nothing found" />}
      <Rows label="Messages" items={found} keyOf={({ id }): string => id} heightOf={(): number => 48} selected={item}>
        {({ id, description, request, provider, consumer, states }, tabIndex): VNode => (
          <a class="row plain" tabIndex={tabIndex} href={href(['messages', id], query)} aria-current={id === item}>
            <span class="cut">{description}</span>
            <span class="badge">{request ? 'sync' : 'async'}</span>
            <span class="cut second">{[`${provider} for ${consumer}`, ...states].join(' · ')}</span>
          </a>
        )}
      </Rows>
    </>
  )
  const message = messages.find(({ id }) => id === item)
  return (
    <Split list={list} open={item} back={{ href: href(['messages'], query), label: 'Messages' }}>
      {message ? (
        <MessagePage message={message} targets={targets} branch={branch} />
      ) : (
        <Empty title={item ? 'No message has this id' : 'Choose a message'}>
          <p>Triggering one fills in its generated values, and can post it to a target.</p>
        </Empty>
      )}
    </Split>
  )
}
