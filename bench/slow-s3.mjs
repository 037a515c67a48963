// As much of S3 as the driver uses, for one bucket, with a pause before each answer. An emulator would spend longer
// on a listing than the pause, so each object's XML is written once and a page is found by bisection.
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout as pause } from 'node:timers/promises'

export async function startSlowS3(milliseconds) {
  const objects = new Map()
  let sorted

  function put(key, body) {
    const etag = createHash('md5').update(body).digest('hex')
    const xml = `<Contents><Key>${encodeURI(key)}</Key><LastModified>2026-01-01T00:00:00.000Z</LastModified><ETag>&quot;${etag}&quot;</ETag><Size>${body.length}</Size><StorageClass>STANDARD</StorageClass></Contents>`
    if (!objects.has(key)) sorted = undefined
    objects.set(key, { body, etag: `"${etag}"`, xml })
  }

  function remove(key) {
    if (objects.delete(key)) sorted = undefined
  }

  function list(query) {
    sorted ??= [...objects.keys()].sort()
    const prefix = query.get('prefix') ?? ''
    const after = query.get('continuation-token') ?? query.get('start-after') ?? ''
    let start = 0
    for (let end = sorted.length; start < end; ) {
      const middle = (start + end) >> 1
      if (sorted[middle] <= after || sorted[middle] < prefix) start = middle + 1
      else end = middle
    }
    const limit = Math.min(Number(query.get('max-keys') ?? 1000), 1000)
    const folderOf = (key) => query.has('delimiter') && key.slice(0, key.indexOf('/', prefix.length) + 1)
    let [contents, last, count, at] = ['', '', 0, start]
    for (; sorted[at]?.startsWith(prefix); at++) {
      const folder = folderOf(sorted[at])
      const isNew = !folder || folder !== folderOf(last)
      if (isNew && ++count > limit) break
      last = sorted[at]
      if (!folder) contents += objects.get(last).xml
      else if (isNew) contents += `<CommonPrefixes><Prefix>${encodeURI(folder)}</Prefix></CommonPrefixes>`
    }
    const token = count > limit ? `<NextContinuationToken>${last}</NextContinuationToken>` : ''
    return `<?xml version="1.0" encoding="UTF-8"?><ListBucketResult><EncodingType>url</EncodingType><IsTruncated>${token !== ''}</IsTruncated>${token}${contents}</ListBucketResult>`
  }

  const s3 = { calls: 0, put, remove }
  const server = createServer(async (request, response) => {
    s3.calls++
    const paused = pause(milliseconds)
    const { pathname, searchParams } = new URL(request.url, 'http://s3')
    const key = decodeURIComponent(pathname.split('/').slice(2).join('/'))
    if (request.method === 'PUT') put(key, Buffer.concat(await request.toArray()))
    const listing = key ? undefined : list(searchParams)
    const object = objects.get(key)
    await paused
    if (listing) response.end(listing)
    else if (!object) response.writeHead(404).end('<Error><Code>NoSuchKey</Code></Error>')
    else response.setHeader('ETag', object.etag).end(request.method === 'GET' ? object.body : undefined)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return Object.assign(s3, { url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() })
}
