// Paths with variables, such as `/pets/{id}/photo.{format}`. A variable takes some text, and never a slash.

const VARIABLE = /\{([^{}/]+)\}/

/** For each segment: fixed text and the names of variables, in turn. It starts and ends with text, which may be empty. */
export type PathTemplate = readonly (readonly string[])[]

export const parsePathTemplate = (text: string): PathTemplate =>
  text.split('/').map((segment) => segment.split(VARIABLE))

export const variablesOf = (template: PathTemplate): string[] =>
  template.flatMap((pieces) => pieces.filter((_, at) => at % 2 === 1))

/** The text of each variable, or undefined when the path does not fit. */
export function matchPath(template: PathTemplate, path: string): Map<string, string> | undefined {
  const segments = path.split('/')
  if (segments.length !== template.length) return undefined
  const values = new Map<string, string>()
  return template.every((pieces, at) => matchSegment(pieces, segments[at] as string, values)) ? values : undefined
}

/** From the right, so that `{name}.{format}` leaves the other dots to the name. */
function matchSegment(pieces: readonly string[], segment: string, values: Map<string, string>): boolean {
  const [first, last] = [pieces[0] as string, pieces.at(-1) as string]
  if (pieces.length === 1) return segment === first
  if (!segment.startsWith(first) || !segment.endsWith(last)) return false
  let end = segment.length - last.length
  for (let at = pieces.length - 2; at > 0; at -= 2) {
    const before = pieces[at - 1] as string
    const found = at === 1 ? 0 : segment.lastIndexOf(before, end - before.length - 1)
    if (found < 0 || found + before.length >= end) return false
    values.set(pieces[at] as string, segment.slice(found + before.length, end))
    end = found
  }
  return true
}

export const fillPath = (template: PathTemplate, fill: (name: string) => string): string =>
  written(template, (text) => text, fill)

/** A regex for the paths that fit. */
export const regexOfPath = (template: PathTemplate): string =>
  written(
    template,
    (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    () => '[^/]+',
  )

const written = (template: PathTemplate, text: (fixed: string) => string, variable: (name: string) => string): string =>
  template.map((pieces) => pieces.map((piece, at) => (at % 2 ? variable(piece) : text(piece))).join('')).join('/')

/** For two templates that one path fits: negative when `a` is the more concrete in the first segment where they differ. */
export function byConcreteness(a: PathTemplate, b: PathTemplate): number {
  for (const [at, pieces] of a.entries()) {
    const difference = concreteness(b[at] ?? []) - concreteness(pieces)
    if (difference) return difference
  }
  return 0
}

const concreteness = (pieces: readonly string[]): number =>
  pieces.length === 1 ? Number.MAX_SAFE_INTEGER : pieces.filter((_, at) => at % 2 === 0).join('').length
