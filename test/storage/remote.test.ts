// How the cloud drivers fail.
import { createServer } from 'node:http'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { azureAccount } from '../../src/storage/azure-account.ts'
import { azureBlobStore } from '../../src/storage/azure-blob.ts'
import { listAll, StorageError } from '../../src/storage/blob-store.ts'
import { r2Store } from '../../src/storage/r2.ts'
import { azurite, listen, s3 } from '../support/emulators.ts'

// The real credentials would call a metadata address.
vi.mock('@azure/identity', () => {
  let issued = 0
  const named = (kind) =>
    class {
      constructor(options) {
        this.getToken = async () => ({
          token: `${kind} ${options?.clientId} ${++issued}`,
          expiresOnTimestamp: Infinity,
        })
      }
    }
  return { ManagedIdentityCredential: named('managed'), DefaultAzureCredential: named('default') }
})

const ONE = new Uint8Array(1)
const everyCall = (store) => [store.list(''), store.get('a'), store.put('a', ONE, { etag: 'e' }), store.delete('a')]

async function expectFailures(calls, kind, message) {
  for (const { reason } of await Promise.allSettled(calls)) {
    expect(reason).toBeInstanceOf(StorageError)
    expect(reason).toMatchObject({ kind, message: expect.stringMatching(message) })
    expect(reason.message).not.toContain('SECRET')
  }
}

async function serve(handler) {
  const { url, stop } = await listen(createServer(handler))
  onTestFinished(stop)
  return url
}

describe.each([s3, azurite])('$scheme', (emulator) => {
  const storeOn = async (handler) => emulator.open(await serve(handler), 'bucket')

  test('a missing bucket is never a missing key', async () => {
    const { url, stop } = await emulator.start()
    onTestFinished(stop)
    await expectFailures(everyCall(await emulator.open(url, 'missing')), 'denied', /missing.*does not exist/)
  })

  test.each([
    [403, 'AccessDenied', 'denied'],
    [404, 'NotFound', 'denied'],
    [429, 'TooManyRequests', 'throttled'],
    [503, emulator === s3 ? 'SlowDown' : 'ServerBusy', 'throttled'],
    [500, 'InternalError', 'unavailable'],
  ])('%i %s is %s, and its text is not repeated', async (status, code, kind) => {
    const store = await storeOn((_, response) => {
      response.writeHead(status, { 'content-type': 'application/xml', 'x-ms-error-code': code })
      response.end(`<Error><Code>${code}</Code><Message>sig=SECRET</Message></Error>`)
    })
    await expectFailures(everyCall(store), kind, `${status} ${code}`)
  })

  test('a dropped connection is an outage', async () => {
    await expectFailures(everyCall(await storeOn((request) => request.destroy())), 'unavailable', 'connection failed')
  })

  test("a proxy's own page is not an empty bucket", async () => {
    const store = await storeOn((_, response) => response.end('<html><body>Sign in</body></html>'))
    await expectFailures([store.list(''), store.get('a'), store.put('a', ONE)], 'unavailable', 'Cannot')
  })

  test('silence ends, before the headers or within the body', async () => {
    const silent = await storeOn(() => {})
    const stalled = await storeOn((_, response) =>
      response.writeHead(200, { etag: 'e', 'content-length': 9 }).write('<'),
    )
    await expectFailures([...everyCall(silent), stalled.get('a'), stalled.list('')], 'unavailable', 'no answer within')
  })
})

test('an Azure listing goes on past an empty page', async () => {
  const blob = '<Blob><Name>a</Name><Properties><Etag>0x1</Etag><Content-Length>2</Content-Length></Properties></Blob>'
  const url = await serve((request, response) => {
    const [blobs, marker] = request.url.includes('marker=more') ? [blob, ''] : ['', 'more']
    response.writeHead(200, { 'content-type': 'application/xml' })
    response.end(`<EnumerationResults><Blobs>${blobs}</Blobs><NextMarker>${marker}</NextMarker></EnumerationResults>`)
  })
  expect(await listAll(await azurite.open(url, 'bucket'))).toEqual([{ key: 'a', etag: '0x1', size: 2 }])
})

test('an S3 listing gives the same objects whether or not one of them needs the SDK to read it', async () => {
  const object = (key) => `<Contents>\n<Key>${key}</Key><ETag>&quot;e-2&quot;</ETag><Size>2</Size></Contents>`
  for (const [written, key] of [
    ['b', 'b'],
    ['b&amp;c', 'b&c'],
  ]) {
    const listing = `<ListBucketResult>${object('a')}${object(written)}<IsTruncated>false</IsTruncated></ListBucketResult>`
    const store = await s3.open(await serve((_, response) => response.end(listing)), 'bucket')
    expect(await listAll(store)).toEqual(['a', key].map((one) => ({ key: one, etag: 'e-2', size: 2 })))
  }
})

test('an S3 listing is decoded when the server says that it encoded it', async () => {
  const object = '<Contents><Key>a+b%2B%C3%A9</Key><ETag>"e"</ETag><Size>2</Size></Contents>'
  const listing = `<ListBucketResult><IsTruncated>false</IsTruncated><EncodingType>url</EncodingType>${object}</ListBucketResult>`
  const store = await s3.open(await serve((_, response) => response.end(listing)), 'bucket')
  expect(await listAll(store)).toEqual([{ key: 'a b+é', etag: 'e', size: 2 }])
})

test.each([
  [{}, 'needs AZURE_STORAGE_ACCOUNT'],
  [{ AZURE_STORAGE_ACCOUNT: 'SECRET/' }, 'AZURE_STORAGE_ACCOUNT must'],
  [{ AZURE_STORAGE_BLOB_ENDPOINT: 'SECRET' }, 'AZURE_STORAGE_BLOB_ENDPOINT must'],
  [{ AZURE_STORAGE_CONNECTION_STRING: 'AccountKey=SECRET' }, 'AZURE_STORAGE_CONNECTION_STRING is not'],
])('the Azure settings %j are refused', (env, message) =>
  expectFailures([(async () => azureBlobStore('c', env))()], 'denied', message),
)

test('in Azure the managed identity signs in, once', async () => {
  const env = { AZURE_STORAGE_ACCOUNT: 'shop', AZURE_CLIENT_ID: 'id' }
  const { service, signIn } = azureAccount({ ...env, IDENTITY_ENDPOINT: 'set' })
  const tokens = [...(await Promise.all([signIn(), signIn()])), await signIn()]
  expect(tokens.map(({ token }) => token)).toEqual(Array(3).fill('managed id 1'))
  expect(service.url).toBe('https://shop.blob.core.windows.net/')
  expect((await azureAccount(env).signIn()).token).toMatch(/^default/)
})

test.each([
  ['put: Reduce your concurrent request rate for the same object. (10058)', 'throttled'],
  ['get: The specified bucket does not exist. (10006)', 'denied'],
  ['list: We encountered an internal error. Please try again. (10001)', 'unavailable'],
])('from R2, "%s" is %s', (message, kind) => {
  const fail = () => Promise.reject(new Error(message))
  return expectFailures(everyCall(r2Store('B', { list: fail, get: fail, put: fail, delete: fail })), kind, 'r2://B/')
})
