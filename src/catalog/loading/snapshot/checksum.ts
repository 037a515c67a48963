const mix = (sum: number, word: number): number => {
  const product = Math.imul(sum ^ word, 0x9e3779b1)
  return product ^ (product >>> 15)
}

/**
 * Shows damage, not forgery. It is part of the stored format, so it never changes. The platform's digests are not used,
 * since they copy all that they are given.
 */
export function checksumOf(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let sum = bytes.length
  let at = 0
  for (; at + 4 <= bytes.length; at += 4) sum = mix(sum, view.getInt32(at, true))
  for (; at < bytes.length; at++) sum = mix(sum, view.getUint8(at))
  return sum >>> 0
}
