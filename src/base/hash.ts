/** Twelve hexadecimal digits that name a text. Not cryptographic. Interaction ids depend on it, so it never changes. */
export function shortHash(text: string): string {
  let a = 0x811c9dc5
  let b = 0x9e3779b9
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    a = Math.imul(a ^ code, 0x01000193)
    b = Math.imul(b ^ code, 0x85ebca6b)
    b ^= b >>> 13
  }
  const half = (hash: number): number => Math.imul(hash ^ (hash >>> 16), 0x45d9f3b) >>> 8
  return (half(a) * 2 ** 24 + half(b)).toString(16).padStart(12, '0')
}
