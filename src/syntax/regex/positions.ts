import { type CharSet, has } from './char-set.ts'
import type { Anchor } from './syntax.ts'

const LINE_FEED = 10

/** The code point that ends at a position, or -1 at the start. */
export function codeBefore(text: string, at: number): number {
  if (at <= 0) return -1
  const pair = at > 1 ? (text.codePointAt(at - 2) as number) : 0
  return pair > 0xffff ? pair : text.charCodeAt(at - 1)
}

/** The code point that begins at a position, or -1 at the end. */
export const codeAfter = (text: string, at: number): number =>
  at < text.length ? (text.codePointAt(at) as number) : -1

/** The test of each anchor. */
export const ANCHOR_TESTS: Readonly<Record<Anchor, (text: string, at: number) => boolean>> = {
  start: (_, at) => at === 0,
  end: (text, at) => at === text.length,
  finalEnd: (text, at) => at === text.length || (at === text.length - 1 && text.charCodeAt(at) === LINE_FEED),
  lineStart: (text, at) => at === 0 || (at < text.length && text.charCodeAt(at - 1) === LINE_FEED),
  lineEnd: (text, at) => at === text.length || text.charCodeAt(at) === LINE_FEED,
}

/** Whether a word begins or ends at a position. */
export const isBoundary = (word: CharSet, text: string, at: number): boolean =>
  has(word, codeBefore(text, at)) !== has(word, codeAfter(text, at))
