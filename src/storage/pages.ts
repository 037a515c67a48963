import type { BlobInfo, BlobPage, BlobStore, ListHints } from './blob-store.ts'

/** The first `limit` of `blobs` in key order, for a store whose cursor is the last key that it gave. */
export function pageOf(blobs: BlobInfo[], limit = Number.POSITIVE_INFINITY): BlobPage {
  blobs.sort((a, b) => (a.key < b.key ? -1 : 1))
  return blobs.length > limit ? { blobs: blobs.slice(0, limit), cursor: blobs[limit - 1]?.key } : { blobs }
}

/**
 * The blobs under `prefix` whose keys follow `after`, or the first `limit` of them, whether or not the store takes
 * hints. Stores differ on the order of characters beyond ASCII, so `after` should have none.
 */
export async function listAfter(store: BlobStore, prefix: string, hints: ListHints): Promise<BlobInfo[]> {
  const { after = '', limit = Number.POSITIVE_INFINITY } = hints
  const found: BlobInfo[] = []
  let cursor: string | undefined
  do {
    const page = await store.list(prefix, cursor, { after, limit: limit < 1000 ? limit : undefined })
    for (const blob of page.blobs) if (blob.key > after) found.push(blob)
    cursor = page.cursor
  } while (cursor && found.length < limit)
  return found.slice(0, limit)
}

/** A key that sorts after nearly all of those in `folder`, and before all that follow the folder. */
export const lateIn = (folder: string): string => `${folder}~`

/** Also in the order of an Azure account with a hierarchical namespace, where a slash sorts first. */
export function isAtOrPast(key: string, other: string): boolean {
  return key >= other && key.replaceAll('/', '\0') >= other.replaceAll('/', '\0')
}

/** Whether a page shows that its store takes no notice of `after`. */
export function ignoredStart({ blobs: [first] }: BlobPage, after: string | undefined): boolean {
  return after !== undefined && first !== undefined && isAtOrPast(after, first.key)
}
