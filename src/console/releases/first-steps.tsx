// What to run when the ledger has nothing to show yet.
import type { VNode } from 'preact'
import { MOCK_URL } from '../api/admin.ts'
import { Copyable } from '../ui/copy.tsx'
import { Empty } from '../ui/notice.tsx'

function Command({ words }: { readonly words: string }): VNode {
  return (
    <>
      <Copyable what="the command" text={`pact broker ${words} --broker-base-url ${MOCK_URL}/__broker`} />
      <p class="hint">
        If this mock has an admin token, set it as <code>PACT_BROKER_TOKEN</code>.
      </p>
    </>
  )
}

export function NothingPublished(): VNode {
  return (
    <Empty title="Nothing has been published yet">
      <p>
        Publish pacts with a version, and have the provider publish its results. pacthost can then tell which versions
        are safe to deploy.
      </p>
      <Command words={'publish ./pacts --consumer-app-version "$GIT_SHA" --branch main'} />
      <p class="hint">
        If that warns that the ledger cannot be used, run <code>pacthost deploy</code> again to upgrade this mock.
      </p>
    </Empty>
  )
}

export function NoEnvironments(): VNode {
  return (
    <Empty title="No environments yet">
      <p>
        Create one, and run <code>record-deployment</code> after each deployment to it.
      </p>
      <Command words="create-environment --name production --production" />
    </Empty>
  )
}
