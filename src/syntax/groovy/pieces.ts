// Cuts a run of tokens into the pieces that are parsed one by one.
import type { Group, Token } from './tokens.ts'

export type Tokens = readonly Token[]

export const wordOf = (token: Token | undefined): string | undefined => (token?.is === 'word' ? token.text : undefined)

export const isSign = (token: Token | undefined, ...signs: readonly string[]): boolean =>
  token?.is === 'sign' && signs.includes(token.text)

export const isGroup = (token: Token): token is Group => 'tokens' in token

export function splitAt(sign: string, tokens: Tokens): Tokens[] {
  const pieces: Token[][] = [[]]
  for (const token of tokens) {
    if (isSign(token, sign)) pieces.push([])
    else pieces.at(-1)?.push(token)
  }
  return pieces
}

/** Each statement's tokens, without line breaks. */
export function statementsIn(tokens: Tokens): Tokens[] {
  const statements: Token[][] = []
  let current: Token[] = []
  let isAfterBreak = false
  for (const token of tokens) {
    if (token.is === 'newline') {
      isAfterBreak = true
      continue
    }
    if (isSign(token, ';') || (isAfterBreak && !goesOn(current, token))) {
      statements.push(current)
      current = []
    }
    if (!isSign(token, ';')) current.push(token)
    isAfterBreak = false
  }
  return [...statements, current].filter((statement) => statement.length)
}

const HEADS = ['if', 'for', 'while']

/** Whether a statement goes on past a line break, to `next`. */
function goesOn(statement: Tokens, next: Token): boolean {
  const last = statement.at(-1)
  if (wordOf(statement[0]) === 'import') return false
  if (last?.is === 'sign') return !isSign(last, '++', '--', '>')
  if (wordOf(last) === 'else' || (last?.is === '(' && HEADS.includes(wordOf(statement.at(-2)) ?? ''))) return true
  if (next.is === '{') return last?.is === 'word' || last?.is === '('
  return wordOf(next) === 'else' || isSign(next, '.', '?.', '*.', '?', '?:', ':', '&&', '||')
}
