import { addAbortSignal, type Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import type { ContainerListBlobFlatSegmentResponse } from '@azure/storage-blob'
import { azureAccount } from './azure-account.ts'
import type { BlobStore } from './blob-store.ts'
import { bareEtag, type Fault, httpFault, type RemoteCall, remoteCalls } from './remote.ts'

type AzureError = Error & { code?: string; statusCode?: number; details?: { errorCode?: string } }

/** A whole Azure Blob container. */
export function azureBlobStore(name: string, env: NodeJS.ProcessEnv = process.env): BlobStore {
  const { service, signIn } = azureAccount(env)
  const container = service.getContainerClient(name)
  const timed = remoteCalls(faultOf)
  const call: RemoteCall = async (action, run) => {
    await signIn?.()
    return timed(action, run)
  }
  const named = (key: string): string => `azblob://${name}/${key}`
  return {
    list: (prefix, continuationToken, { after, limit, shallow } = {}) =>
      call(`list ${named(prefix)}`, async ({ signal }) => {
        // Azure includes the key that it starts from, so that key must not fill the page.
        const startFrom = (!continuationToken && after) || undefined
        const maxPageSize = limit && startFrom ? limit + 1 : limit
        const options = { prefix, startFrom, abortSignal: signal }
        const listing = shallow ? container.listBlobsByHierarchy('/', options) : container.listBlobsFlat(options)
        const pages = listing.byPage({ continuationToken, maxPageSize })
        const page: ContainerListBlobFlatSegmentResponse = (await pages.next()).value
        const blobs = page.segment.blobItems.map(({ name: key, properties }) => ({
          key,
          etag: bareEtag(properties.etag),
          size: properties.contentLength ?? 0,
        }))
        return { blobs: blobs.filter(({ key }) => key !== startFrom), cursor: page.continuationToken || undefined }
      }),
    get: (key) =>
      call(`read ${named(key)}`, async ({ signal, allowFor }) => {
        const blob = await container.getBlobClient(key).download(0, undefined, { abortSignal: signal }).catch(noBlob)
        if (!blob) return undefined
        allowFor(blob.contentLength ?? 0)
        const bytes = new Uint8Array(await buffer(addAbortSignal(signal, blob.readableStreamBody as Readable)))
        return { bytes, etag: bareEtag(blob.etag) }
      }),
    put: (key, bytes, condition) =>
      call(`write ${named(key)}`, async ({ signal, allowFor }) => {
        allowFor(bytes.length)
        const conditions =
          condition && (condition.etag === null ? { ifNoneMatch: '*' } : { ifMatch: `"${condition.etag}"` })
        const written = await container
          .getBlockBlobClient(key)
          .upload(bytes, bytes.length, { conditions, abortSignal: signal })
          .catch(condition && unmet)
        return written && bareEtag(written.etag)
      }),
    delete: (key) =>
      call(`delete ${named(key)}`, async ({ signal }) => {
        await container.getBlobClient(key).delete({ deleteSnapshots: 'include', abortSignal: signal }).catch(noBlob)
      }),
  }
}

function codeOf(error: AzureError): string {
  return error.details?.errorCode ?? error.code ?? error.name
}

function noBlob(error: AzureError): undefined {
  if (codeOf(error) !== 'BlobNotFound') throw error
}

function unmet(error: AzureError): undefined {
  if (!['ConditionNotMet', 'BlobAlreadyExists'].includes(codeOf(error))) noBlob(error)
}

function faultOf(thrown: unknown): Fault {
  const error = thrown as AzureError
  const code = codeOf(error)
  if (code === 'ContainerNotFound') return { reason: 'the container does not exist', kind: 'denied' }
  if (code === 'AuthorizationPermissionMismatch') {
    const reason = 'this identity lacks the role Storage Blob Data Contributor; a new grant takes minutes to apply'
    return { reason, kind: 'denied' }
  }
  return httpFault(error.statusCode, code)
}
