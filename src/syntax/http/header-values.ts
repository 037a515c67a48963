// Where one value of a header ends and the next begins. Libraries and platforms join values with commas, and
// split them at commas, whether or not the values hold commas of their own.

/** Real names are more than tokens, as in `cart[id]`. Spaces, quotes and `?` mark prose, JSON or a URL in a value. */
const COOKIE_NAME = /^\s*[^\s=;,"?]+=/
/** An item of a list needs less to count as a cookie: its name may be empty or have spaces. */
const LISTED_COOKIE = /^[^;"?]*=/
const WEEKDAY = /\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}$/i
const DAY_AND_MONTH = /^\s*\d{1,2}[ -][a-z]{3}/i

/** Splits at commas outside double quotes. The pieces keep their white space. */
export function splitAtCommas(line: string): string[] {
  const pieces: string[] = []
  let start = 0
  let quoted = false
  for (let at = 0; at <= line.length; at++) {
    if (line[at] === '"') quoted = !quoted
    else if (at === line.length || (line[at] === ',' && !quoted)) {
      pieces.push(line.slice(start, at))
      start = at + 1
    }
  }
  return pieces
}

/** Puts each piece that `continues` the one before it back behind its comma. */
function rejoin(
  pieces: readonly string[],
  continues: (before: string, piece: string) => boolean,
  comma = ',',
): string[] {
  const values: string[] = []
  for (const [at, piece] of pieces.entries()) {
    if (at > 0 && continues(pieces[at - 1] as string, piece)) values[values.length - 1] += comma + piece
    else values.push(piece)
  }
  return values
}

const isSplitDate = (before: string, piece: string): boolean =>
  DAY_AND_MONTH.test(piece) && WEEKDAY.test(before.slice(-10))

/** The items of a list, among which a date such as `Wed, 01 Jan 2031` is one. They keep their white space. */
export const listItems = (line: string): string[] => rejoin(splitAtCommas(line), isSplitDate)

/** Mends the dates that a library split at their comma. */
export const withWholeDates = (values: readonly string[]): string[] => rejoin(values, isSplitDate, ', ')

/** Mends the cookies that a library split at a comma in their value. */
export const withWholeCookies = (values: readonly string[]): string[] =>
  LISTED_COOKIE.test(values[0] ?? '') ? rejoin(values, (_, piece) => !LISTED_COOKIE.test(piece)) : [...values]

/** A comma starts another cookie only before a name, and only after an attribute or before a space: `a=x,y=z` is one. */
function cookiesBetweenCommas(text: string): string[] {
  const startsCookie = (before: string, piece: string): boolean =>
    COOKIE_NAME.test(piece) && (piece.startsWith(' ') || before.includes(';') || before.endsWith(' GMT'))
  return rejoin(splitAtCommas(text), (before, piece) => !startsCookie(before, piece))
    .map((cookie) => cookie.trim())
    .filter(Boolean)
}

/** The `name=value` pairs of a Cookie header. */
export const cookiePairs = (line: string): string[] => line.split(';').flatMap(cookiesBetweenCommas)

/** The lines of a Set-Cookie header that were joined by commas, or by line breaks as Rack does. */
export const setCookieLines = (joined: string): string[] => joined.split(/\r?\n(?![ \t])/).flatMap(cookiesBetweenCommas)
