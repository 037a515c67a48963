let latest = 0
let sequence = 0

/** A unique name that sorts by time, and within one instance by order of making. */
export function stamp(): string {
  const now = Date.now()
  sequence = now === latest ? sequence + 1 : 0
  latest = now
  const random = crypto.randomUUID().slice(-12)
  return `${String(now).padStart(13, '0')}-${sequence.toString(36).padStart(3, '0')}-${random}`
}

/** When a stamp was made, in milliseconds since 1970. */
export const timeOf = (stamped: string): number => Number(stamped.slice(0, 13))

export const isStamp = (text: string): boolean => /^\d{13}-[0-9a-z]{3,}-[0-9a-f]{12}$/.test(text)
