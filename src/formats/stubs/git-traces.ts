// What Git leaves in a file in place of its content.
import { utf8Text } from '../../base/bytes.ts'

/** Git takes a file for binary when this many bytes hold a zero, and then writes no markers into it. */
const SNIFFED_BYTES = 8_000
const LFS_POINTER = /^\uFEFF?version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n/
const CONFLICT_MARKERS = [/^\uFEFF?<{7}(?: |$)/m, /^={7}$/m, /^>{7}(?: |$)/m]

/** Why a body file is probably not what its author meant, if it is not. */
export function gitTraceIn(bytes: Uint8Array): string | undefined {
  if (bytes.subarray(0, SNIFFED_BYTES).includes(0)) return undefined
  const text = utf8Text(bytes)
  if (LFS_POINTER.test(text)) return 'is a Git LFS pointer, which is used in place of its content; run "git lfs pull"'
  if (CONFLICT_MARKERS.every((marker) => marker.test(text))) return 'has the markers of a merge conflict'
  return undefined
}
