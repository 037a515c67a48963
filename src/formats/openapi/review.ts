// Warnings about examples and schemas, which take validating them. None keeps anything from being served.
import type { WarningKind } from '../../base/warning-kinds.ts'
import { quoted } from '../../base/words.ts'
import type { Problem } from '../../contract/interaction.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { entriesOf, isArray, isObject, type Json, memberOf } from '../../syntax/json/value.ts'
import { formatPath } from '../../syntax/json-path/value-path.ts'
import { sampleOf } from '../../syntax/json-schema/sample/sample.ts'
import { type SchemaFault, validate } from '../../syntax/json-schema/validate.ts'
import { ContractError } from '../place.ts'
import { concreteType } from './content.ts'
import type { Document } from './document.ts'
import { dataOf, namedExample, namedExamples } from './examples.ts'
import { isUrl } from './files.ts'
import { type DeclaredOperation, faultOf, operationsIn } from './operations.ts'
import { checkInputs, type Inputs, inputsOf } from './requests/inputs.ts'
import { namedRequests } from './requests/named.ts'
import type { DeclaredResponse, Offer } from './responses/declared.ts'
import { slip, slipsIn } from './slips.ts'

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
  const reference = example && !example.bytes ? referenceIn(example.value) : undefined
  if (reference) return [slip(place, `the example is sent with its $ref ${quoted(reference)} as it is written`)]
  if (!schema || !example) return []
  // Any other type's example is text, which its schema does not describe.
  if (mediaKindOf(concreteType(type)) !== 'json') return []
  const faults = validate(dataOf(example, concreteType(type), schema), schema, 'response')
  return warning('example-breaks-schema', place, 'the example breaks its schema, and is served all the same', faults)
}

/** A reference to a file or a pointer within a value, where none is followed. */
function referenceIn(value: Json): string | undefined {
  const members = isArray(value) ? value.map((item) => ['', item] as const) : isObject(value) ? entriesOf(value) : []
  for (const [key, member] of members) {
    const isReference = key === '$ref' && members.length === 1 && typeof member === 'string' && !isUrl(member)
    const found = isReference ? member : referenceIn(member)
    if (found !== undefined) return found
  }
  return undefined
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

/** Those that belong to no one response. */
export const documentProblems = (document: Document): Problem[] => [
  ...slipsIn(document),
  ...[...operationsIn(document)].flatMap(lostRequestExamples),
  ...document.otherFiles().flatMap(([key, json]) => (looksLikeStub(json) ? [hiddenStub(key)] : [])),
]

function lostRequestExamples(operation: DeclaredOperation): Problem[] {
  const { document, place } = operation
  if (faultOf(() => checkInputs(operation), 'operation', [])) return []
  const { parameters, media } = inputsOf(operation)
  const examples = [...parameters, ...media].flatMap(({ holder }) => namedExamples(holder, document))
  return examples.flatMap(([name, written]) => {
    try {
      namedExample(written, document, place)
      return []
    } catch (error) {
      if (!(error instanceof ContractError)) throw error
      return [slip(place, `the request example ${quoted(name)} chooses no response: ${error.message}`)]
    }
  })
}

function looksLikeStub(json: Json): boolean {
  const request = memberOf(json, 'request')
  const hasUrl =
    isObject(request) && entriesOf(request).some(([key, url]) => /^url/.test(key) && typeof url === 'string')
  return hasUrl || [memberOf(json, 'mappings'), json].some((list) => isArray(list) && list.some(looksLikeStub))
}

const hiddenStub = (key: string): Problem => ({
  severity: 'warning',
  kind: 'left-out',
  place: '',
  message: `refers to ${key}, which is therefore not served as a stub`,
})
