import type { VNode } from 'preact'
import { request } from './api/admin.ts'
import { secrets } from './api/secrets.ts'
import { useAction } from './hooks.ts'
import { Icon } from './ui/icon.tsx'
import { Failure, Notice } from './ui/notice.tsx'
import { SecretField } from './ui/secret-field.tsx'

export function SignIn({ onToken }: { readonly onToken: () => void }): VNode {
  const check = useAction()
  async function signIn(token: string): Promise<void> {
    secrets.adminToken = token
    await request('GET', '/openapi.json')
    onToken()
  }
  return (
    <main class="sign-in">
      <div class="card stack">
        <h1 class="brand">
          <Icon name="brand" />
          pacthost
        </h1>
        <p>Enter this mock's admin token, or its read token to look without changing anything.</p>
        {!isSecureContext && (
          <Notice tone="warn">
            This address is plain HTTP. The network can read the token, and so can a mocked page that opened this tab.
          </Notice>
        )}
        <SecretField
          label="Admin token"
          action="Open"
          onSecret={(token): Promise<void> => check.run(() => signIn(token))}
        />
        <Failure error={check.error} />
        <p class="hint">
          They are the values of <code>PACTHOST_ADMIN_TOKEN</code> and <code>PACTHOST_READ_TOKEN</code>. A reload
          forgets the token, since a mocked page could read it from anywhere but this tab's memory.
        </p>
      </div>
    </main>
  )
}
