// Cookie and Set-Cookie: each cookie of the example is looked for by its name, in any order and among others.
import { spend } from '../base/budget.ts'
import { groupBy } from '../base/groups.ts'
import { cut } from '../base/words.ts'
import { Findings } from './findings.ts'
import { type HeaderExample, piecesOf } from './header-example.ts'
import { MISSING, missingReason } from './names.ts'
import { differenceOf } from './rules.ts'

/** Compares a line with the example, under the header's rules. */
type CompareLine = (found: Findings, line: string) => void

/** A cookie of the example, and the one of that name that came. */
interface Pair {
  readonly name: string
  readonly wanted: string
  readonly given: string | undefined
}

/** A bare token with base64's padding is all value. Names are shown, and values are secret. */
const PADDED_TOKEN = /^[\w+/-]{15,}==?$/

export const isCookieHeader = (key: string): boolean => key === 'cookie' || key === 'set-cookie'

function nameOf(cookie: string): string {
  const [pair = ''] = cookie.split(';', 1)
  return pair.includes('=') && !PADDED_TOKEN.test(pair) ? pair.slice(0, pair.indexOf('=')).trim() : ''
}

/** One spelling per cookie: its attributes may come in any order, and their names in any case. */
function canonical(cookie: string): string {
  const [pair, ...attributes] = cookie.split(';').map((part) => part.trim().replaceAll(', ', ','))
  const spelled = attributes.filter(Boolean).map((one) => one.replace(/^[^=]+/, (name) => name.toLowerCase()))
  return [pair, ...spelled.sort()].join(';')
}

/** Why a header that is absent matters. */
export function absenceOf({ key, line }: HeaderExample): string {
  const names = piecesOf(key, line).map(nameOf).filter(Boolean)
  if (names.length === 0) return MISSING
  return `${MISSING}, and with it the cookie${names.length > 1 ? 's' : ''} ${cut(names.join(', '))}`
}

/** Without `underRules`, each cookie must equal its example. Only a regex can allow a cookie another name. */
export function compareCookies(found: Findings, example: HeaderExample, line: string, underRules?: CompareLine): void {
  spend(line.length)
  const given = groupBy(piecesOf(example.key, line), nameOf)
  const pairs = pairsOf(piecesOf(example.key, example.line), given)
  const missing = pairs.filter((pair) => pair.given === undefined)
  const mayBeRenamed = missing.length > 0 && (example.regexes.length > 0 || missing.every(({ name }) => !name))
  if (underRules && mayBeRenamed && found.attempt(() => underRules(found, line))) return
  const others = (): string[] => [...given.keys()].filter((name) => !pairs.some((pair) => pair.name === name))
  for (const pair of missing) report(found, pair, missingReason(pair.name, others()))
  if (underRules) {
    if (missing.length === 0) compareNamed(found, example, pairs, underRules)
    return
  }
  for (const pair of pairs) {
    if (pair.given === pair.wanted) found.equal++
    else if (pair.given !== undefined) report(found, pair, differenceOf(pair.wanted, pair.given))
  }
}

/** Where a name repeats, an equal cookie is preferred. */
function pairsOf(cookies: readonly string[], given: ReadonlyMap<string, readonly string[]>): Pair[] {
  return cookies.map((wanted) => {
    const name = nameOf(wanted)
    const named = given.get(name) ?? []
    spend(20 * named.length)
    const isThere = named.some((cookie) => cookie === wanted || canonical(cookie) === canonical(wanted))
    return { name, wanted, given: isThere ? wanted : named[0] }
  })
}

/** The rules judge the example's cookies alone, in its order. The cookie to blame is one that fails them by itself. */
function compareNamed(found: Findings, example: HeaderExample, pairs: readonly Pair[], compare: CompareLine): void {
  const separator = example.key === 'cookie' ? (/; */.exec(example.line)?.[0] ?? ', ') : ', '
  const isExample = pairs.every(({ wanted, given }) => wanted === given)
  const line = isExample ? example.line : pairs.map(({ given }) => given).join(separator)
  if (found.attempt(() => compare(found, line))) return
  let isBlamed = false
  for (const pair of found.trying ? [] : pairs.filter(({ wanted, given }) => wanted !== given)) {
    const alone = new Findings(found.extraKeys)
    compare(alone, pairs.map((other) => (other === pair ? other.given : other.wanted)).join(separator))
    const reason = alone.mismatches?.[0]?.reason
    if (reason !== undefined) report(found, pair, reason)
    isBlamed ||= reason !== undefined
  }
  if (!isBlamed) compare(found, line)
}

function report(found: Findings, { name, wanted, given }: Pair, reason: string): void {
  const cookie = name ? `cookie ${cut(name)}` : 'cookie without a name'
  if (given === undefined)
    found.mismatch(
      wanted,
      null,
      reason.replace(MISSING, () => `has no ${cookie}`),
    )
  else found.mismatch(wanted, given, `has a ${cookie} that ${reason}`)
}
