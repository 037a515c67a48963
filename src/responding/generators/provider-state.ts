import { type Json, numberOf, textOf } from '../../syntax/json/value.ts'
import { isNumberLiteral } from '../retype.ts'

type Lookup = (name: string) => Json | undefined

/** Text and parameter names in turn, starting and ending with text. Undefined when a placeholder is never closed. */
export function parseStateExpression(expression: string): readonly string[] | undefined {
  const [head = '', ...placeholders] = expression.split('${')
  if (placeholders.length === 0) return ['', expression, '']
  const pieces = [head]
  for (const placeholder of placeholders) {
    const end = placeholder.indexOf('}')
    if (end < 0) return undefined
    pieces.push(placeholder.slice(0, end), placeholder.slice(end + 1))
  }
  return pieces
}

/** A lone parameter keeps its JSON type. Undefined when a parameter is missing. */
export function evaluate(pieces: readonly string[], param: Lookup): Json | undefined {
  const values = pieces.map((piece, index) => (index % 2 === 0 ? piece : param(piece)))
  if (!values.every((value) => value !== undefined)) return undefined
  return values.length === 3 && !values[0] && !values[2] ? values[1] : values.map(textOf).join('')
}

/** The value as a `dataType`; undefined when it cannot be one. */
export function convert(value: Json, dataType: string | undefined): Json | undefined {
  const type = dataType?.toUpperCase()
  const text = textOf(value)
  if (type === 'STRING') return text
  const literal = value === true ? '1' : value === false || value === null ? '0' : text.replace(/^(-?)0+(?=\d)/, '$1')
  const numeric = isNumberLiteral(literal)
  if (type === 'BOOLEAN') {
    if (typeof value === 'string') return /^(?:true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined
    return numeric ? Number(literal) > 0 : undefined
  }
  if (type === 'INTEGER') return numeric ? wholePart(literal) : undefined
  if (type === 'DECIMAL' || type === 'FLOAT') {
    return numeric ? numberOf(/[.eE]/.test(literal) ? literal : `${literal}.0`) : undefined
  }
  return value
}

function wholePart(literal: string): Json | undefined {
  if (!/e/i.test(literal)) return numberOf(String(BigInt(literal.replace(/\..*/, ''))))
  const whole = Math.trunc(Number(literal))
  return Number.isFinite(whole) ? numberOf(String(BigInt(whole))) : undefined
}
