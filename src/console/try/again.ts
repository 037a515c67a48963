// A recorded request as the start of a try.
import type { JournalEntry } from '../../api/journal.ts'
import { formatQuery, percentDecode } from '../../syntax/http/url.ts'
import type { Outgoing } from '../http/command.ts'
import { type Draft, draftOf } from './draft.ts'

/** What the way to the mock added, or what described the bytes as they travelled. The key is sent by the console. */
const OF_THE_JOURNEY =
  /^(?:host|connection|keep-alive|content-(?:length|encoding)|transfer-encoding|expect|accept-encoding|via|forwarded|x-real-ip|cdn-loop|x-pact-key|x-functions-key|(?:x-forwarded|x-amzn|x-arr|cf|sec)-.*)$/
const MASKED = /\*\*\*/

export function requestOf({ request: { method, path, query, headers, body } }: JournalEntry): Outgoing {
  const search = formatQuery(Object.entries(query))
  return { method, target: search ? `${path}?${search}` : path, headers: Object.entries(headers), body }
}

/** With the ways in which it is not what was sent. */
export function draftFrom(entry: JournalEntry, run: string | undefined): { draft: Draft; cautions: string[] } {
  const recorded = requestOf(entry)
  const headers = recorded.headers.filter(([name]) => !OF_THE_JOURNEY.test(name) && name !== 'x-pact-run')
  const target = (entry.selectors ?? '') + recorded.target
  const request: Outgoing = { ...recorded, target, headers: run ? [...headers, ['X-Pact-Run', run]] : headers }
  // A rule on the whole body keeps its spelling.
  const draft = draftOf(request, [{ part: 'body', path: '' }])
  const isMasked = [percentDecode(target), draft.headers, draft.body].some((text) => MASKED.test(text))
  const cautions = [
    isMasked && 'Credentials were recorded as ***: put in their values if the match depends on them.',
    entry.request.body?.truncated && 'Only the start of the body was recorded.',
  ]
  return { draft, cautions: cautions.filter((one) => typeof one === 'string') }
}
