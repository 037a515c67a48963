import { plural } from '../base/words.ts'

export const figure = (count: number): string => count.toLocaleString('en')

export const figureOf = (count: number, noun: string): string => `${figure(count)} ${plural(count, noun)}`

export const clockTime = (time: string): string => new Date(time).toLocaleTimeString('en-GB')

export const dayAndTime = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })

export const byName: (a: string, b: string) => number = new Intl.Collator('en', { numeric: true }).compare

export const distinct = (names: readonly (string | null)[]): string[] =>
  [...new Set(names)].filter((name) => name !== null).sort(byName)

/** The items whose text has every word of the search, in any case. */
export function searched<Item>(
  items: readonly Item[],
  search: string,
  textOf: (item: Item) => string,
): readonly Item[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean)
  if (!words.length) return items
  return items.filter((item) => {
    const text = textOf(item).toLowerCase()
    return words.every((word) => text.includes(word))
  })
}
