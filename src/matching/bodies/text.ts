import { utf8Text } from '../../base/bytes.ts'
import type { Findings } from '../findings.ts'
import type { Scope } from '../scope.ts'
import { compareValue } from '../values.ts'
import type { Payload } from './payload.ts'

/** Compares a text body, decoded in its charset. The example's own UTF-8 matches under any label. */
export function compareText(found: Findings, example: string, actual: Payload, scope: Scope): void {
  const text = actual.text()
  const mayBeMislabelled = text !== example && actual.bytes.length <= example.length * 3
  compareValue(found, example, mayBeMislabelled && utf8Text(actual.bytes) === example ? example : text, scope)
}
