import { formatPath } from '../../syntax/json-path/value-path.ts'
import type { Findings } from '../findings.ts'
import { compareParameters } from '../parameters.ts'
import type { Scope } from '../scope.ts'
import type { FormField } from './example.ts'
import type { Payload } from './payload.ts'

/** Compares a URL-encoded form as a query is compared, with rules under `$.name`. */
export function compareForm(found: Findings, fields: readonly FormField[], actual: Payload, scope: Scope): void {
  compareParameters(found, fields, actual.form(), {
    scopeOf: ({ name }) => scope.child(name),
    placeOf: (name) => formatPath([...found.steps, name]),
  })
  found.name = undefined
}
