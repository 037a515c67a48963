/** Gives numbers from 0 up to but excluding 1. */
export type Random = () => number

/** The same sequence for the same text, on every runtime: the sfc32 generator, with the text stirred into its state. */
export function seededRandom(seed: string): Random {
  let a = 0x243f6a88
  let b = 0x13198a2e
  let c = 0x299f31d0
  let counter = 1
  const next = (): number => {
    const sum = (a + b + counter++) | 0
    a = b ^ (b >>> 9)
    b = (c + (c << 3)) | 0
    c = (((c << 21) | (c >>> 11)) + sum) | 0
    return sum >>> 0
  }
  for (let at = 0; at < seed.length + 12; at++) {
    a ^= Math.imul(seed.charCodeAt(at) || 0, 0x9e3779b1)
    next()
  }
  return () => ((next() >>> 11) * 2 ** 32 + next()) / 2 ** 53
}

/** Both bounds can occur. */
export const randomInt = (random: Random, min: number, max: number): number =>
  Math.min(max, min + Math.floor(random() * (max - min + 1)))

export function randomText(random: Random, alphabet: string, length: number): string {
  let text = ''
  while (text.length < length) text += alphabet.charAt(random() * alphabet.length)
  return text
}
