const COMPARED_LENGTH = 200

function piecesOf(text: string): Set<string> {
  const padded = ` ${text.slice(0, COMPARED_LENGTH).toLowerCase()} `
  return new Set([...padded, ...Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2))])
}

/** The few of `names` most like `given`, by their share of common letters and letter pairs. */
export function nearestNames(given: string, names: readonly string[], count = 3): string[] {
  const wanted = piecesOf(given)
  const likeness = (name: string): number => {
    const pieces = piecesOf(name)
    let common = 0
    for (const piece of pieces) if (wanted.has(piece)) common++
    return common / (pieces.size + wanted.size)
  }
  return names
    .map((name) => ({ name, score: likeness(name) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ name }) => name)
}
