import type { Json } from '../../contract/json.ts'
import type { Findings } from '../findings.ts'
import type { Scope } from '../scope.ts'
import { compareValue } from '../values.ts'
import { type Payload, Unreadable } from './payload.ts'

/** Compares a JSON body. */
export function compareJson(found: Findings, example: Json, actual: Payload, scope: Scope): void {
  const json = actual.json()
  // A contract cannot tell the JSON string "ok" from the bare text ok under a JSON content type.
  if (typeof example === 'string' && example === actual.text()) found.equal++
  else if (json instanceof Unreadable) found.mismatch(example, actual.text(), json.reason)
  else compareValue(found, example, json, scope)
}
