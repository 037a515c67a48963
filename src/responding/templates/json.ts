import { type Json, numberOf, stringifyJson } from '../../syntax/json/value.ts'
import { isJson } from '../payload.ts'
import { reachesExactly } from './reach.ts'
import type { Visit } from './slot.ts'

const TOKEN = /[[\]{},"]|[\w.+-]+/g

/** Visits every value of a text, arrays and objects included. False when the text is not JSON. */
export function visitJson(text: string, visit: Visit): boolean {
  if (!isJson(text.trim())) return false
  const tokens = new RegExp(TOKEN)
  const path: (string | number)[] = []
  const starts: number[] = []
  const found = (start: number, example: Json): void =>
    visit({ start, end: tokens.lastIndex, example, write: stringifyJson }, path, reachesExactly)
  let keyIsNext = false
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match
    if (token === '{' || token === '[') {
      starts.push(match.index)
      keyIsNext = token === '{'
      path.push(keyIsNext ? '' : 0)
    } else if (token === '}' || token === ']') {
      keyIsNext = false
      path.pop()
      found(starts.pop() as number, token === '}' ? {} : [])
    } else if (token === ',') {
      const step = path.at(-1)
      if (typeof step === 'number') path[path.length - 1] = step + 1
      else keyIsNext = true
    } else if (token === '"') {
      tokens.lastIndex = endOfString(text, match.index)
      const string: string = JSON.parse(text.slice(match.index, tokens.lastIndex))
      if (keyIsNext) path[path.length - 1] = string
      else found(match.index, string)
      keyIsNext = false
    } else found(match.index, /^[tfn]/.test(token) ? JSON.parse(token) : numberOf(token))
  }
  return true
}

function endOfString(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at + 1
}
