import { sameBytes } from '../../base/bytes.ts'
import { counted } from '../../base/words.ts'
import type { Rule } from '../../contract/rule.ts'
import { decodeText } from '../../syntax/charset.ts'
import { contentTypeFault } from '../../syntax/http/sniff.ts'
import type { Findings } from '../findings.ts'
import { combinedFault, type Fault, ruleFault } from '../rules.ts'
import type { Scope } from '../scope.ts'
import type { Payload } from './payload.ts'

const SHOWN_BYTES = 12

/** Compares bytes: equal, or of the type that a contentType rule names. Other rules read them as text. */
export function compareBinary(found: Findings, example: Uint8Array, actual: Payload, scope: Scope): void {
  if (sameBytes(example, actual.bytes)) {
    found.equal++
    return
  }
  const judge = (rule: Rule): Fault => {
    if (rule.match === 'contentType') return contentTypeFault(rule.value, actual.bytes, example)
    if (rule.match === 'equality' || rule.match === 'values') return difference(example, actual.bytes)
    return rule.match === 'type' ? undefined : ruleFault(rule, actual.text(), decodeText(example, undefined), true)
  }
  const fault = scope.rules.length > 0 ? combinedFault(scope, judge) : difference(example, actual.bytes)
  if (fault !== undefined) found.mismatch(describeBytes(example), describeBytes(actual.bytes), fault)
}

function difference(example: Uint8Array, actual: Uint8Array): string {
  let at = 0
  while (at < example.length && example[at] === actual[at]) at++
  return `differs from the expected bytes at offset ${at}`
}

/** Such as `70 bytes: 89 50 4e …`. */
export function describeBytes(bytes: Uint8Array): string {
  const start = Array.from(bytes.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, '0'))
  return `${counted(bytes.length, 'byte')}: ${start.join(' ')}${bytes.length > SHOWN_BYTES ? ' …' : ''}`
}
