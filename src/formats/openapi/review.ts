// Warnings about examples and schemas, which take validating them. None keeps anything from being served.
import type { WarningKind } from '../../base/warning-kinds.ts'
import type { Problem } from '../../contract/interaction.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { formatPath } from '../../syntax/json-path/value-path.ts'
import { sampleOf } from '../../syntax/json-schema/sample/sample.ts'
import { type SchemaFault, validate } from '../../syntax/json-schema/validate.ts'
import { concreteType } from './content.ts'
import { dataOf } from './examples.ts'
import type { Inputs } from './requests/inputs.ts'
import { namedRequests } from './requests/named.ts'
import type { DeclaredResponse, Offer } from './responses/declared.ts'

function warning(kind: WarningKind, place: string, lead: string, faults: readonly SchemaFault[]): Problem[] {
  const [first, ...others] = faults
  if (!first) return []
  const more = others.length ? `, and ${others.length} more` : ''
  return [{ severity: 'warning', kind, place, message: `${lead}: ${formatPath(first.path)} ${first.reason}${more}` }]
}

export function sampleProblems({ example, schema, place }: Offer): Problem[] {
  const faults = schema && !example ? sampleOf(schema, 'response').faults : []
  return warning('invalid-made-body', place, 'it has no example, and the body that is made breaks its schema', faults)
}

export function exampleProblems({ example, schema, type, place }: Offer): Problem[] {
  if (!schema || !example) return []
  // Any other type's example is text, which its schema does not describe.
  if (mediaKindOf(concreteType(type)) !== 'json') return []
  const faults = validate(dataOf(example, concreteType(type), schema), schema, 'response')
  return warning('example-breaks-schema', place, 'the example breaks its schema, and is served all the same', faults)
}

/** The request example of a failure is often invalid on purpose. */
export function requestProblems(inputs: Inputs, { example, status }: DeclaredResponse): Problem[] {
  const named = example === undefined || status >= 400 ? undefined : namedRequests(inputs).get(example)
  return [...(named?.bodies ?? [])].flatMap(([{ type, schema }, body]) => {
    const faults = schema && !body.bytes && mediaKindOf(type) === 'json' ? validate(body.value, schema, 'request') : []
    const place = `${inputs.place}.requestBody.content.${type}.examples.${example}`
    return warning('example-breaks-rule', place, 'the example breaks its schema, and is accepted all the same', faults)
  })
}
