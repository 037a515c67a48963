import type { VNode } from 'preact'

const COMMIT_HASH = /[\da-f]{32,}/g
const SHOWN_DIGITS = 10

/** A commit's hash is cut short, as git does. The tooltip has all of it. */
export function VersionNumber({ number }: { readonly number: string | null | undefined }): VNode | null {
  if (!number) return null
  const short = number.replace(COMMIT_HASH, (hash) => `${hash.slice(0, SHOWN_DIGITS)}…`)
  return <code title={short === number ? undefined : number}>{short}</code>
}
