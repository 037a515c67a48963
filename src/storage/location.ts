import { StorageError } from './blob-store.ts'

export type Scheme = 's3' | 'azblob' | 'r2'

/** A place in a bucket. The prefix is empty or ends in a slash. */
export interface BucketLocation {
  readonly scheme: Scheme
  readonly bucket: string
  readonly prefix: string
}

/** Reads `scheme://bucket/prefix`, taking the prefix literally. Undefined for the path of a folder. */
export function parseLocation(location: string): BucketLocation | undefined {
  const [, written, bucket = '', path = ''] = /^([a-z][a-z\d+.-]+):\/\/([^/]*)(.*)$/is.exec(location) ?? []
  if (written === undefined) return undefined
  // A mistaken location may be a signed URL, so no message repeats it.
  const scheme = written.toLowerCase()
  if (scheme !== 's3' && scheme !== 'azblob' && scheme !== 'r2') {
    throw badLocation(`${scheme}:// is not a kind of store: use a folder, s3://, azblob:// or r2://`)
  }
  if (!/^[\w$][\w$.-]*$/.test(bucket) || path.includes('?')) {
    throw badLocation(`A store is written ${scheme}://NAME or ${scheme}://NAME/PREFIX, with no credentials or query`)
  }
  const segments = path.split('/').filter(Boolean)
  if (segments.some((segment) => /^\.\.?$|\\/.test(segment))) {
    throw badLocation("A store's prefix cannot hold a backslash, or . or .. as a segment")
  }
  return { scheme, bucket, prefix: segments.map((segment) => `${segment}/`).join('') }
}

function badLocation(message: string): StorageError {
  return new StorageError(message, 'denied')
}
