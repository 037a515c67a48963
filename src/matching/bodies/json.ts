import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../../syntax/json/value.ts'
import type { Findings } from '../findings.ts'
import type { Scope } from '../scope.ts'
import { compareValue } from '../values.ts'
import { compareForm } from './form.ts'
import { type Payload, Unreadable } from './payload.ts'

/** Compares a body whose example is JSON. `contentType` is the contract's. */
export function compareJson(
  found: Findings,
  example: Json,
  actual: Payload,
  scope: Scope,
  contentType: string | undefined,
): void {
  const json = actual.json()
  // A contract cannot tell the JSON string "ok" from the bare text ok under a JSON content type.
  if (typeof example === 'string' && example === actual.text()) found.equal++
  else if (!(json instanceof Unreadable)) compareValue(found, example, json, scope)
  else if (isObject(example) && mediaKindOf(contentType ?? '') === 'form') {
    // Ruby's library writes a form as an object.
    const fields = entriesOf(example).map(([name, value]) => ({
      name,
      value: (isArray(value) ? value : [value]).map(textOf),
    }))
    found.textual = true
    compareForm(found, fields, actual, scope)
  } else found.mismatch(example, actual.text(), json.reason)
}
