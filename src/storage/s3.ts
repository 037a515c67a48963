import { addAbortSignal, type Readable } from 'node:stream'
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3'
import type { BlobStore } from './blob-store.ts'
import { bareEtag, type Fault, httpFault, remoteCalls } from './remote.ts'
import { takeContents } from './s3-contents.ts'

type S3Error = Error & { code?: string; $metadata?: { httpStatusCode?: number } }

/** A whole S3 bucket. Credentials, region and endpoint come from where the AWS SDK looks for them. */
export function s3Store(Bucket: string, env: NodeJS.ProcessEnv = process.env): BlobStore {
  const client = connect(env)
  const call = remoteCalls(faultOf)
  const named = (key: string): string => `s3://${Bucket}/${key}`
  return {
    list: (Prefix, ContinuationToken, { after, limit, shallow } = {}) =>
      call(`list ${named(Prefix)}`, async ({ signal }) => {
        const start = ContinuationToken ? { ContinuationToken } : { StartAfter: after || undefined }
        const Delimiter = shallow ? '/' : undefined
        const command = new ListObjectsV2Command({
          Bucket,
          Prefix,
          Delimiter,
          ...start,
          MaxKeys: limit,
          EncodingType: 'url',
        })
        const taken = takeContents(command)
        const page = await client.send(command, { abortSignal: signal })
        // The SDK reads any 200, such as a proxy's own page, as an empty bucket.
        if (page.IsTruncated === undefined || (page.IsTruncated && !page.NextContinuationToken)) {
          throw Object.assign(new Error(), { name: 'NotAnS3Listing' })
        }
        const blobs = [...taken(), ...(page.Contents ?? [])].map(({ Key = '', ETag, Size = 0 }) => ({
          key: page.EncodingType === 'url' ? decodeURIComponent(Key.replaceAll('+', ' ')) : Key,
          etag: bareEtag(ETag),
          size: Size,
        }))
        return { blobs, cursor: page.IsTruncated ? page.NextContinuationToken : undefined }
      }),
    get: (Key) =>
      call(`read ${named(Key)}`, async ({ signal, allowFor }) => {
        const object = await client.send(new GetObjectCommand({ Bucket, Key }), { abortSignal: signal }).catch(noKey)
        if (!object) return undefined
        allowFor(object.ContentLength ?? 0)
        const bytes = await bytesOf(addAbortSignal(signal, object.Body as Readable), object.ContentLength)
        return { bytes, etag: bareEtag(object.ETag) }
      }),
    put: (Key, Body, condition) =>
      call(`write ${named(Key)}`, async ({ signal, allowFor }) => {
        allowFor(Body.length)
        const only = condition && (condition.etag === null ? { IfNoneMatch: '*' } : { IfMatch: `"${condition.etag}"` })
        const command = new PutObjectCommand({ Bucket, Key, Body, ...only })
        const written = await client.send(command, { abortSignal: signal }).catch(condition && unmet)
        return written && bareEtag(written.ETag)
      }),
    delete: (Key) =>
      call(`delete ${named(Key)}`, async ({ signal }) => {
        await client.send(new DeleteObjectCommand({ Bucket, Key }), { abortSignal: signal }).catch(noKey)
      }),
  }
}

/** Into one array as they come, since every further copy of a snapshot shows in the memory of a cold start. */
async function bytesOf(body: Readable, length: number | undefined): Promise<Uint8Array> {
  if (length === undefined) return new Uint8Array(Buffer.concat(await body.toArray()))
  const bytes = new Uint8Array(length)
  let filled = 0
  for await (const chunk of body as AsyncIterable<Uint8Array>) {
    bytes.set(chunk, filled)
    filled += chunk.length
  }
  if (filled < length) throw Object.assign(new Error(), { name: 'BodyCutShort' })
  return bytes
}

function connect(env: NodeJS.ProcessEnv): S3Client {
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined
  return new S3Client({
    endpoint,
    forcePathStyle: endpoint !== undefined,
    region: env.AWS_REGION || env.AWS_DEFAULT_REGION || (endpoint && 'us-east-1'),
    followRegionRedirects: true,
    // Not every S3-compatible store knows the checksums that the SDK would add.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  })
}

function noKey(error: S3Error): undefined {
  if (error.name !== 'NoSuchKey') throw error
}

function unmet(error: S3Error): undefined {
  if (error.$metadata?.httpStatusCode !== 412 && error.name !== 'ConditionalRequestConflict') noKey(error)
}

function faultOf(thrown: unknown): Fault {
  const { name, message, code, $metadata } = thrown as S3Error
  if (name === 'NoSuchBucket') return { reason: 'the bucket does not exist', kind: 'denied' }
  if (name === 'CredentialsProviderError') return { reason: 'no valid AWS credentials were found', kind: 'denied' }
  if (message === 'Region is missing') return { reason: 'no region is set: set AWS_REGION', kind: 'denied' }
  if (code === 'ERR_INVALID_URL') return { reason: 'the endpoint is not a URL', kind: 'denied' }
  return httpFault($metadata?.httpStatusCode, code ?? name)
}
