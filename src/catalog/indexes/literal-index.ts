const MAX_LENGTH = 64

/** Extends a hash by one character, ignoring ASCII case. It stays a small integer, which a Map looks up fastest. */
const extend = (hash: number, code: number): number => (Math.imul(hash, 131) + (code | 0x20)) & 0x3fffffff

function hashOf(literal: string): number {
  let hash = 0
  for (let at = 0; at < literal.length; at++) hash = extend(hash, literal.charCodeAt(at))
  return hash
}

/**
 * Items that each need some literals to occur in a text. Each is filed under the rarest of its literals, and a lookup
 * hashes the text's substrings, so its cost depends on the text alone. A collision only adds a candidate.
 */
export class LiteralIndex<Item> {
  private readonly buckets = new Map<number, Item[]>()
  private readonly unfiled: Item[] = []
  /** By first character, the length of the longest literal. */
  private readonly longest = new Uint8Array(128)
  private readonly isLength = new Uint8Array(MAX_LENGTH + 1)

  constructor(items: readonly Item[], literalsOf: (item: Item) => readonly string[]) {
    const needs = items.map(literalsOf)
    const uses = new Map<string, number>()
    for (const literal of needs.flat()) uses.set(literal, (uses.get(literal) ?? 0) + 1)
    const rarer = (a: string, b: string): string =>
      ((uses.get(a) as number) - (uses.get(b) as number) || b.length - a.length) <= 0 ? a : b
    items.forEach((item, at) => {
      const literals = needs[at] as readonly string[]
      // Long paths tend to differ at their end.
      if (literals.length) this.file(item, literals.reduce(rarer).slice(-MAX_LENGTH))
      else this.unfiled.push(item)
    })
  }

  private file(item: Item, literal: string): void {
    const hash = hashOf(literal)
    if (!this.buckets.get(hash)?.push(item)) this.buckets.set(hash, [item])
    const first = literal.charCodeAt(0) | 0x20
    this.longest[first] = Math.max(this.longest[first] ?? 0, literal.length)
    this.isLength[literal.length] = 1
  }

  /** Every item whose literals all occur in `text`, and perhaps some more, in groups that stay the same between calls. */
  find(text: string): (readonly Item[])[] {
    const groups = new Set<readonly Item[]>()
    if (this.unfiled.length) groups.add(this.unfiled)
    for (let start = 0; start < text.length; start++) {
      const end = Math.min(text.length, start + (this.longest[(text.charCodeAt(start) & 0x7f) | 0x20] as number))
      for (let at = start, hash = 0; at < end; at++) {
        hash = extend(hash, text.charCodeAt(at))
        const bucket = this.isLength[at - start + 1] ? this.buckets.get(hash) : undefined
        if (bucket) groups.add(bucket)
      }
    }
    return [...groups]
  }
}
