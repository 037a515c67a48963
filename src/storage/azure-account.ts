// Which storage account to use, and as whom.
import type { AccessToken, TokenCredential } from '@azure/identity'
import { BlobServiceClient } from '@azure/storage-blob'
import { StorageError } from './blob-store.ts'
import { type Fault, remoteCalls } from './remote.ts'

const SCOPE = 'https://storage.azure.com/.default'
const SIGN_IN_MILLISECONDS = 15_000
const RENEW_BEFORE_MILLISECONDS = 120_000
// The SDK's own pauses add up to more than a quarter of a minute.
const OPTIONS = { retryOptions: { maxTries: 3, retryDelayInMs: 100, maxRetryDelayInMs: 500 } }

export interface AzureAccount {
  readonly service: BlobServiceClient
  /** Gets a token ready. It can take longer than a storage call may, so it has a deadline of its own. */
  readonly signIn?: () => Promise<unknown>
}

/** The account that the `AZURE_STORAGE_*` variables name. */
export function azureAccount(env: NodeJS.ProcessEnv): AzureAccount {
  const connection = env.AZURE_STORAGE_CONNECTION_STRING?.trim()
  if (connection) {
    try {
      return { service: BlobServiceClient.fromConnectionString(connection, OPTIONS) }
    } catch {
      throw new StorageError('AZURE_STORAGE_CONNECTION_STRING is not a storage connection string', 'denied')
    }
  }
  const getToken = tokens(env)
  return { service: new BlobServiceClient(endpointOf(env), { getToken }, OPTIONS), signIn: getToken }
}

function endpointOf({ AZURE_STORAGE_BLOB_ENDPOINT: endpoint, AZURE_STORAGE_ACCOUNT: name }: NodeJS.ProcessEnv): string {
  if (endpoint) {
    if (endpoint.startsWith('https://') && URL.canParse(endpoint)) return endpoint
    throw new StorageError('AZURE_STORAGE_BLOB_ENDPOINT must be an https:// URL', 'denied')
  }
  if (!name) {
    throw new StorageError('azblob:// needs AZURE_STORAGE_ACCOUNT or AZURE_STORAGE_CONNECTION_STRING', 'denied')
  }
  if (/^[a-z\d]{3,24}$/.test(name)) return `https://${name}.blob.core.windows.net`
  throw new StorageError('AZURE_STORAGE_ACCOUNT must be 3 to 24 lower-case letters and digits', 'denied')
}

function tokens(env: NodeJS.ProcessEnv): () => Promise<AccessToken> {
  const call = remoteCalls(signInFault, SIGN_IN_MILLISECONDS)
  let credential: TokenCredential | undefined
  let token: AccessToken | undefined
  let pending: Promise<AccessToken> | undefined
  return async () => {
    if (token && token.expiresOnTimestamp - Date.now() > RENEW_BEFORE_MILLISECONDS) return token
    pending ??= call('sign in to Azure', async ({ signal }) => {
      credential ??= await credentialOf(env)
      token = (await credential.getToken(SCOPE, { abortSignal: signal })) as AccessToken
      return token
    }).finally(() => {
      pending = undefined
    })
    return pending
  }
}

async function credentialOf(env: NodeJS.ProcessEnv): Promise<TokenCredential> {
  const { DefaultAzureCredential, ManagedIdentityCredential } = await import('@azure/identity')
  // Azure sets IDENTITY_ENDPOINT in an app that has a managed identity.
  if (!env.IDENTITY_ENDPOINT) return new DefaultAzureCredential()
  return new ManagedIdentityCredential({ clientId: env.AZURE_CLIENT_ID || undefined })
}

function signInFault(error: unknown): Fault {
  const advice = 'give the app a managed identity (AZURE_CLIENT_ID picks a user-assigned one), or run `az login`'
  return { reason: `${(error as Error).name}; ${advice}`, kind: 'unavailable' }
}
