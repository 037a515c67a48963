/** A time as stamps begin with it, so that the two can be compared as text. */
export const timeText = (milliseconds: number): string => String(milliseconds).padStart(13, '0')

/** Gives a function that makes unique names which sort by time, and within a millisecond by order of making. */
export function createStamps(): (time?: number) => string {
  let latest = 0
  let sequence = 0
  return (time = Date.now()) => {
    sequence = time === latest ? sequence + 1 : 0
    latest = time
    const random = crypto.randomUUID().slice(-12)
    return `${timeText(time)}-${sequence.toString(36).padStart(3, '0')}-${random}`
  }
}

export const stamp: () => string = createStamps()

/** When a stamp was made, in milliseconds since 1970. */
export const timeOf = (stamped: string): number => Number(stamped.slice(0, 13))

export const isStamp = (text: string): boolean => /^\d{13}-[0-9a-z]{3,}-[0-9a-f]{12}$/.test(text)

/**
 * One or two beginnings, in order, that between them cover every time from `first` to `last`.
 * With them any store can list a stretch of time instead of everything.
 */
export function timePrefixes(first: number, last: number): string[] {
  if (first > last) return []
  const kept = Math.max(0, 13 - String(last - first).length)
  return [...new Set([first, last].map((time) => timeText(time).slice(0, kept)))]
}
