import type { TokenCredential } from '@azure/identity'
import { type QueueClient, QueueServiceClient } from '@azure/storage-queue'
import { toBase64 } from '../base/bytes.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import { azureAccount } from '../storage/azure-account.ts'
import { StorageError } from '../storage/blob-store.ts'
import { type Parcel, Undelivered, Unfit, undelivered } from './driver.ts'
import { attributeNames, checkSize, exactText, fitsXml } from './parts.ts'

type AzureError = Error & { code?: string; statusCode?: number }

const MOST_BYTES = 64 * 1024
const OPTIONS = { retryOptions: { maxTries: 1 } }

let identity: TokenCredential | undefined

/** An Azure Storage queue. A message is only text there, and Functions triggers expect that text to be base64. */
export function azureDriver(address: string, message: ActualMessage): Parcel {
  const { hostname: account, pathname, searchParams } = new URL(address)
  const isText = searchParams.get('encoding') === 'text'
  const text = isText ? plainTextOf(message) : toBase64(message.body)
  checkSize(isText ? 'the body' : 'the body in base64', Buffer.byteLength(text), MOST_BYTES)
  return {
    omitted: attributeNames(message),
    async send(abortSignal): Promise<number> {
      try {
        const { messageId, _response } = await queueOf(account, pathname.slice(1)).sendMessage(text, { abortSignal })
        if (!messageId) throw new Undelivered('answered without the id of a message')
        return _response.status
      } catch (error) {
        throw faultOf(error)
      }
    },
  }
}

function plainTextOf({ body }: ActualMessage): string {
  const text = exactText(body)
  // The text travels in XML, whose readers turn a carriage return into a line feed.
  if (text !== undefined && fitsXml(text) && !text.includes('\r')) return text
  throw new Unfit('with encoding=text the body must be UTF-8 text without control characters or carriage returns')
}

/** Through the connection string if it is that account's, and otherwise as the identity that also reads blobs. */
function queueOf(account: string, queue: string): QueueClient {
  const { AZURE_STORAGE_CONNECTION_STRING: connection, AZURE_STORAGE_BLOB_ENDPOINT: _, ...env } = process.env
  const connected = connection?.trim() ? connectedBy(connection.trim()) : undefined
  if (connected?.accountName === account) return connected.getQueueClient(queue)
  identity ??= azureAccount({ ...env, AZURE_STORAGE_ACCOUNT: account }).service.credential as TokenCredential
  return new QueueServiceClient(`https://${account}.queue.core.windows.net`, identity, OPTIONS).getQueueClient(queue)
}

function connectedBy(connection: string): QueueServiceClient {
  try {
    return QueueServiceClient.fromConnectionString(connection, OPTIONS)
  } catch {
    throw new Undelivered('cannot use AZURE_STORAGE_CONNECTION_STRING, which names no queue service')
  }
}

function faultOf(error: unknown): Undelivered {
  if (error instanceof Undelivered) return error
  if (error instanceof StorageError) return new Undelivered(`could not be used. ${error.message}`)
  const { statusCode, code, name } = error as AzureError
  return undelivered(statusCode, code ?? name)
}
