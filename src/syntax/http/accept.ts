// Choosing among media types, by an Accept header or by a request's Content-Type.
import { splitAtCommas } from './header-values.ts'
import { essenceOf, type MediaType, parseMediaType } from './media-type.ts'

/** Far more than any client lists. */
const MOST_RANGES = 100

/** How closely a range such as `text/*` or `application/*+json` names a type: 0 if not at all, 4 if exactly. */
function closeness(range: string, type: string): number {
  if (range === type) return 4
  if (range === '*/*' || range === '*') return 1
  const [start = '', end] = range.split('*')
  if (end === undefined || !start.endsWith('/') || !type.startsWith(start) || !type.endsWith(end)) return 0
  return end ? 3 : 2
}

/** Parameters count only where both sides give them: `;version=2` rules out `;version=1`, but not a plain type. */
function fit(range: MediaType, type: MediaType): number {
  const shared = [...range.parameters].filter(
    ([name]) => name !== 'q' && name !== 'charset' && type.parameters.has(name),
  )
  if (shared.some(([name, value]) => type.parameters.get(name)?.toLowerCase() !== value.toLowerCase())) return 0
  const byEssence = closeness(range.essence, type.essence)
  return byEssence && byEssence + shared.length
}

function qualityOf({ parameters }: MediaType): number {
  const quality = Number.parseFloat(parameters.get('q') ?? '')
  return Number.isNaN(quality) ? 1 : Math.min(quality, 1)
}

/** The first of the items with the highest score, if that is above zero. */
function best<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item | undefined {
  const scores = items.map(scoreOf)
  const highest = scores.reduce((a, b) => Math.max(a, b), 0)
  return highest > 0 ? items[scores.indexOf(highest)] : undefined
}

/**
 * The offer that the caller likes best, or undefined if it takes none. Of two that it likes as much, one that it names
 * comes before one that a range covers, and then the earlier. An offer may itself be a range.
 */
export function negotiate(accept: string | undefined, offered: readonly string[]): string | undefined {
  if (!accept || accept === '*/*') return offered[0]
  const listed = splitAtCommas(accept).slice(0, MOST_RANGES).map(parseMediaType)
  const ranges = listed.filter(({ essence }) => /^(?:\*|[^\s/]+\/[^\s/]+)$/.test(essence))
  if (ranges.length === 0) return offered[0]
  return best(offered, (offer) => {
    const type = parseMediaType(offer)
    const covered = ranges.filter((range) => fit(type, range) > 0)
    const range = best(ranges, (range) => fit(range, type))
    if (!type.essence.includes('*')) return range ? score(range, fit(range, type)) : 0
    return Math.max(0, ...[...covered, ...(range ? [range] : [])].map((range) => score(range, 0)))
  })
}

/** A quality has three decimals, so the closeness only breaks ties. */
const score = (range: MediaType, closeness: number): number =>
  qualityOf(range) > 0 ? qualityOf(range) + closeness / 100_000 : 0

/** The declared type or range that covers a Content-Type most closely. */
export function closestMediaType(contentType: string, declared: readonly string[]): string | undefined {
  if (declared.includes(contentType)) return contentType
  const type = parseMediaType(contentType)
  return best(declared, (range) =>
    essenceOf(range).startsWith('multipart/')
      ? closeness(essenceOf(range), type.essence)
      : fit(parseMediaType(range), type),
  )
}

/** The type to send for a range such as `image/*`: the usual one if the caller takes it, or else one that it names. */
export function typeWithin(range: string, usual: string, accept: string | undefined): string {
  if (!accept || negotiate(accept, [usual])) return usual
  const named = splitAtCommas(accept).slice(0, MOST_RANGES).map(essenceOf)
  const within = named.filter((type) => /^[\w.+-]+\/[\w.+-]+$/.test(type) && closeness(essenceOf(range), type))
  return negotiate(accept, within) ?? usual
}
