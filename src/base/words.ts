// How messages show counts and users' texts.
export const LONGEST_SHOWN = 200

export const plural = (count: number, noun: string): string => (count === 1 ? noun : `${noun}s`)

export const counted = (count: number, noun: string): string => `${count} ${plural(count, noun)}`

/** A text of at most 200 characters, with an ellipsis where some are left out. */
export function cut(text: string, from = 0): string {
  if (from === 0 && text.length <= LONGEST_SHOWN) return text
  const kept = text.slice(from, from + LONGEST_SHOWN).replace(/\p{Surrogate}/gu, '')
  return `${from > 0 ? '…' : ''}${kept}${from + LONGEST_SHOWN < text.length ? '…' : ''}`
}

export const quoted = (text: string): string => JSON.stringify(cut(text))
