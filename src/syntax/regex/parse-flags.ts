import type { Cursor, Flags } from './cursor.ts'

/** The flags after `(?on-off)`, or inside `(?on-off:…)` when `scoped`. */
export function applyFlags(cursor: Cursor, on: string, off: string, scoped: boolean): Flags {
  // Ruby prints a regex as a group that names each of m, i and x exactly once, in that order on each side.
  const isRuby = scoped && /^m?i?x?-m?i?x?$/.test(`${on}-${off}`) && [...on, ...off].sort().join('') === 'imx'
  const flags: { -readonly [Name in keyof Flags]: Flags[Name] } = { ...cursor.flags }
  if (isRuby) flags.ruby = flags.multiline = true
  for (const [index, letter] of [...on, ...off].entries()) {
    const value = index < on.length
    if (letter === 'i') flags.ignoreCase = value
    else if (letter === 'x') flags.extended = value
    else if (letter === 's' || (letter === 'm' && flags.ruby)) flags.dotAll = value
    else if (letter === 'm') flags.multiline = value
    else if (letter === 'n') flags.explicitCapture = value
    else if (letter === 'U' || (letter === 'u' && flags.ruby)) flags.unicode = value
    else if (letter === 'a') flags.unicode = false
    // Java's u (Unicode case) and d (only a line feed ends a line) are always in force.
    else if (letter !== 'u' && letter !== 'd') cursor.fail(`unknown flag ${letter}`)
  }
  return flags
}
