// The expression language of ARM templates.

export type Expression =
  | { readonly literal: string | number }
  | { readonly call: string; readonly args: readonly Expression[]; readonly members: readonly Expression[] }

export const isExpression = (text: string) => /^\[(?!\[).*\]$/s.test(text)

export function parseExpression(text: string): Expression {
  let rest = text.slice(1, -1)
  const take = (pattern: RegExp) => {
    const found = pattern.exec(rest.trimStart())
    if (found) rest = rest.trimStart().slice(found[0].length)
    return found?.[1]
  }
  const fail = (): never => {
    throw new Error(`Bad expression ${text} at "${rest}"`)
  }
  const next = (): Expression => {
    const string = take(/^'((?:[^']|'')*)'/)
    if (string !== undefined) return { literal: string.replaceAll("''", "'") }
    const number = take(/^(-?\d+)/)
    if (number) return { literal: Number(number) }
    const call = take(/^(\w+)\(/) ?? fail()
    const args: Expression[] = []
    while (!take(/^(\))/)) {
      if (args.length && !take(/^(,)/)) fail()
      args.push(next())
    }
    const members: Expression[] = []
    for (let step = take(/^(\.\w+|\[)/); step; step = take(/^(\.\w+|\[)/)) {
      members.push(step === '[' ? next() : { literal: step.slice(1) })
      if (step === '[' && !take(/^(\])/)) fail()
    }
    return { call, args, members }
  }
  const expression = next()
  return rest.trim() ? fail() : expression
}
