import { encodeText, percentDecode } from '../../syntax/http/url.ts'
import { type Json, textOf } from '../../syntax/json/value.ts'
import { reachesInList } from './reach.ts'
import type { Visit } from './slot.ts'

const decode = (text: string): string => percentDecode(text.replaceAll('+', ' '))
const write = (value: Json): string => `=${encodeText(textOf(value))}`

/** Visits every value of a form, under its name and its position among the values of that name. Any text is a form. */
export function visitForm(text: string, visit: Visit): boolean {
  const counts = new Map<string, number>()
  for (const { 0: pair, index } of text.matchAll(/[^&]+/g)) {
    const split = pair.includes('=') ? pair.indexOf('=') : pair.length
    const name = decode(pair.slice(0, split))
    const position = counts.get(name) ?? 0
    counts.set(name, position + 1)
    const example = decode(pair.slice(split + 1))
    visit({ start: index + split, end: index + pair.length, example, write }, [name, position], reachesInList)
  }
  return true
}
