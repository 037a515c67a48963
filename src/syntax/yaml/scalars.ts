// What an unquoted scalar means. The versions of YAML disagree, and neither is read as having dates.

import { LIMITS } from '../../base/limits.ts'
import { type Json, type JsonNumber, numberOf } from '../json/value.ts'

export type ScalarReader = (text: string) => Json

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/

/** YAML 1.2's core schema. Infinity and NaN, which JSON lacks, stay text. */
export function yaml12Scalar(text: string): Json {
  if (/^(?:|~|null|Null|NULL)$/.test(text)) return null
  if (/^(?:true|True|TRUE)$/.test(text)) return true
  if (/^(?:false|False|FALSE)$/.test(text)) return false
  if (text.length > LIMITS.numberLength) return text
  if (/^0(?:x[\da-fA-F]+|o[0-7]+)$/.test(text)) return numberOf(String(BigInt(text)))
  return DECIMAL.test(text) ? decimalOf(text) : text
}

/** YAML 1.1 has more words for true and false, underscores in numbers, and a leading zero for octal. */
export function yaml11Scalar(text: string): Json {
  if (/^(?:yes|Yes|YES|on|On|ON)$/.test(text)) return true
  if (/^(?:no|No|NO|off|Off|OFF)$/.test(text)) return false
  if (text.length > LIMITS.numberLength || !/^[-+]?\.?\d/.test(text)) return yaml12Scalar(text)
  const sign = text.startsWith('-') ? '-' : ''
  const digits = text.replace(/^[-+]|_/g, '')
  if (/^0(?:x[\da-fA-F]+|b[01]+|[0-7]+)$/.test(digits)) return numberOf(sign + BigInt(digits.replace(/^0(?=\d)/, '0o')))
  return DECIMAL.test(digits) && !/^0\d+$/.test(digits) ? decimalOf(sign + digits) : text
}

/** Keeps the literal, but for what JSON does not allow in one. */
const decimalOf = (text: string): JsonNumber =>
  numberOf(
    text
      .replace(/^\+/, '')
      .replace(/^(-?)0*(?=\d)/, '$1')
      .replace(/(?<!\d)\./, '0.')
      .replace(/\.(?!\d)/, '.0'),
  )
