import type { VNode } from 'preact'
import type { Identity } from '../../api/common.ts'
import { ANY_METHOD } from '../../contract/interaction.ts'

export function Method({ name }: { readonly name: string }): VNode {
  return (
    <span class="method" data-method={name}>
      {name === ANY_METHOD ? 'ANY' : name}
    </span>
  )
}

export function Status({ code }: { readonly code: number }): VNode {
  return <span class={code >= 400 ? 'status failing' : 'status'}>{code}</span>
}

/** A hit, a miss or an error. */
export function Result({ name }: { readonly name: string }): VNode {
  return <span class={`badge result ${name === 'hit' ? 'good' : name === 'miss' ? 'bad' : 'warn'}`}>{name}</span>
}

/** A document has no consumer. */
export function Parties({
  consumer,
  provider,
  fromDocument,
}: Pick<Identity, 'consumer' | 'provider' | 'fromDocument'>): VNode {
  if (fromDocument)
    return (
      <span class="parties">
        <bdi>{provider}</bdi>, from OpenAPI alone
      </span>
    )
  return (
    <span class="parties">
      <bdi>{consumer}</bdi> → <bdi>{provider}</bdi>
    </span>
  )
}
