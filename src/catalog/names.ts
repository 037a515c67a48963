import { latin1Bytes, utf8Text } from '../contract/bytes.ts'
import { percentDecode } from '../contract/url.ts'

/** The known providers, consumers or states, under the spellings that survive a URL or a header. */
export class Names {
  private readonly bySpelling = new Map<string, string>()
  readonly all: readonly string[]

  constructor(names: Iterable<string>) {
    this.all = [...new Set(names)].sort()
    for (const name of this.all) this.bySpelling.set(name.trim().replaceAll('/', '~'), name)
    for (const name of this.all) this.bySpelling.set(name, name)
  }

  /** A slash may be spelt `~`; a header may hold the name as UTF-8 or percent-encoded. */
  find(given: string): string | undefined {
    const { bySpelling } = this
    return bySpelling.get(given) ?? bySpelling.get(percentDecode(given)) ?? bySpelling.get(utf8Text(latin1Bytes(given)))
  }
}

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
