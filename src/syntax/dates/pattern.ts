/** A run of one pattern letter, such as `MMM`. */
export interface Letters {
  readonly letter: string
  readonly count: number
  /** The width that a leading `p` run pads it to with spaces, or 0. */
  readonly pad: number
}

/** A section in square brackets. */
export interface Optional {
  readonly optional: DatePattern
}

/** Literal text, fields and optional sections, in order. */
export type DatePattern = readonly (string | Letters | Optional)[]

/** Why a pattern is invalid. */
export interface PatternFault {
  readonly fault: string
}

const KNOWN_LETTERS = 'GuyYDMLdgQqwWEecFaBhKkHmsSAnNVvzOXxZ'
const PIECE = /'((?:[^']|'')*)'|(p*)(([a-oq-zA-Z])\4*)|[^a-zA-Z'[\]]+|./gs
const MAX_LENGTH = 1000
const MAX_CACHED = 500
const cache = new Map<string, DatePattern | PatternFault>()

/** Reads a pattern of Java's DateTimeFormatter or SimpleDateFormat. */
export function datePattern(format: string): DatePattern | PatternFault {
  if (format.length > MAX_LENGTH) return { fault: `it is longer than ${MAX_LENGTH} characters` }
  let pattern = cache.get(format)
  if (!pattern) {
    if (cache.size >= MAX_CACHED) cache.clear()
    pattern = parse(format)
    cache.set(format, pattern)
  }
  return pattern
}

function parse(format: string): DatePattern | PatternFault {
  const whole: DatePattern[number][] = []
  const enclosing: (typeof whole)[] = []
  let section = whole
  for (const [piece, quoted, pad = '', run, letter] of format.matchAll(PIECE)) {
    if (quoted !== undefined) section.push(quoted.replaceAll("''", "'") || "'")
    else if (run && letter) {
      if (!KNOWN_LETTERS.includes(letter)) {
        return { fault: `${letter} is not a pattern letter; literal text goes in single quotes, as in '${letter}'` }
      }
      section.push({ letter: meaningOf(run, format), count: run.length, pad: pad.length })
    } else if (piece === '[') {
      const optional: typeof whole = []
      section.push({ optional })
      enclosing.push(section)
      section = optional
    } else if (piece === ']') {
      const outer = enclosing.pop()
      if (!outer) return { fault: 'a ] has no [ before it' }
      section = outer
    } else if (piece === "'") return { fault: 'a single quote is never closed' }
    else if (piece === 'p') return { fault: 'the pad letter p has no field after it' }
    else section.push(piece)
  }
  return whole
}

/** Two letters depend on their company: `u` beside a year is a weekday, and `Y` without a week is the calendar year. */
function meaningOf(run: string, format: string): string {
  const letter = run.charAt(0)
  if (run !== 'u' && letter !== 'Y') return letter
  const unquoted = format.replace(/'[^']*'/g, '')
  if (run === 'u') return /[yY]/.test(unquoted) ? 'e' : 'u'
  return unquoted.includes('w') ? 'Y' : 'y'
}
