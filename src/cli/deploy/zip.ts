import { zipSync } from 'fflate'

/** A zip of regular Unix files that all may read. The same files give the same bytes. */
export const zipOf = (files: Record<string, Uint8Array>): Uint8Array =>
  zipSync(files, { os: 3, attrs: 0o100644 * 2 ** 16, mtime: new Date(2020, 0, 1) })
