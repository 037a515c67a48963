// Contracts come first: a document does not answer a method and path that a pact or a stub has.
import type { ActualRequest } from '../../../contract/exchange.ts'
import type { HttpRequest } from '../../../contract/interaction.ts'
import { pathFault } from '../../../matching/path.ts'
import { tryCompileRegex } from '../../../syntax/regex/regex.ts'
import { type Entry, interactionOf } from '../../indexes/route-index.ts'
import type { View } from '../../view.ts'
import { exclusionOf, hasMethod, type Selection } from '../selection.ts'

/** Only naming the document's provider sets another provider's contracts aside. */
export const isClaimed = (
  entries: readonly Entry[],
  view: View,
  request: ActualRequest,
  selection: Selection,
): boolean =>
  entries.some(
    (entry) =>
      hasMethod(entry, request.method) &&
      view.serves(entry.file) &&
      exclusionOf(entry, selection) !== 'provider' &&
      hasPath(entry, request),
  )

function hasPath(entry: Entry, request: ActualRequest): boolean {
  const { path, pattern } = entry.route
  if (path === request.path) return true
  const expected = interactionOf(entry)?.request
  // Of a broken interaction only the route is known.
  if (!expected) return pattern !== undefined && tryCompileRegex(pattern)?.matches(request.path) === true
  return pathFault(expected.path, request) === undefined && mayHaveUrl(expected, request)
}

/** The path of a stub with a regex for its whole URL is known only by its start, so the regex itself is asked. */
function mayHaveUrl({ conditions }: HttpRequest, { rawPath }: ActualRequest): boolean {
  const check = conditions?.find(({ subject }) => subject.of === 'url')?.check
  if (check?.is !== 'rule' || check.rule.match !== 'regex') return true
  const [beforeQuery = ''] = check.rule.regex.split(/(?:\((?:\?:)?)?(?:\\\?|\[\?\])/)
  return tryCompileRegex(beforeQuery)?.matches(rawPath) ?? true
}
