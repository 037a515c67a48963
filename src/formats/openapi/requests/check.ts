// Holds a request to what its operation takes.
import { cut } from '../../../base/words.ts'
import type { Mismatch, PartName } from '../../../contract/comparison.ts'
import { NONE } from '../../../contract/interaction.ts'
import { fillPath } from '../../../syntax/http/path-template.ts'
import type { Json } from '../../../syntax/json/value.ts'
import { formatPath } from '../../../syntax/json-path/value-path.ts'
import { resolved } from '../../../syntax/json-schema/schema.ts'
import { type SchemaFault, validate } from '../../../syntax/json-schema/validate.ts'
import { valueAt } from '../document.ts'
import type { Credential } from './credentials.ts'
import type { Given } from './given.ts'
import type { Input, Inputs } from './inputs.ts'

/** What is not held against a request, since the example that it equals was written so. */
export interface Excused {
  readonly parameters: ReadonlySet<Input>
  readonly body: boolean
  readonly credentials: boolean
}

const NOTHING: Excused = { parameters: new Set(), body: false, credentials: false }

export function mismatchesOf(inputs: Inputs, given: Given, excused = NOTHING): readonly Mismatch[] {
  if (!given.variables) {
    const expected = fillPath(inputs.paths[0] ?? NONE, (name) => `{${name}}`)
    return [{ ...mismatch('path', '', given.request.path, 'is not the path of the operation'), expected }]
  }
  return [
    ...inputs.parameters.flatMap((input) => (excused.parameters.has(input) ? NONE : parameterMismatches(input, given))),
    ...(excused.credentials ? NONE : credentialMismatches(inputs, given)),
    ...(excused.body ? NONE : bodyMismatches(inputs, given)),
  ]
}

const mismatch = (part: PartName, path: string, actual: Json, reason: string): Mismatch => ({
  part,
  path,
  expected: null,
  actual,
  reason,
})

/** A cookie's value may be a credential under any name, so it is not shown. */
const mismatchIn = (location: Input['location'], name: string, actual: Json, reason: string): Mismatch =>
  location === 'cookie'
    ? mismatch('header', 'Cookie', null, `has a cookie ${cut(name)} that ${reason}`)
    : mismatch(location, name, actual, reason)

const missing = (location: Input['location'], name: string): Mismatch =>
  location === 'cookie'
    ? mismatch('header', 'Cookie', null, `lacks the cookie ${cut(name)}`)
    : mismatch(location, name, null, 'is missing')

const keepingDoubt = (found: Mismatch, { undecided }: SchemaFault): Mismatch =>
  undecided ? { ...found, undecided } : found

function parameterMismatches(input: Input, given: Given): readonly Mismatch[] {
  const { location, name } = input
  if (input.allowsEmpty !== undefined && given.request.query.get(name)?.join() === '') {
    return input.allowsEmpty ? NONE : [mismatchIn(location, name, null, 'is empty')]
  }
  const reading = given.parameter(input)
  // A path parameter that the path does not have is the document's slip.
  if (!reading) return input.isRequired && location !== 'path' ? [missing(location, name)] : NONE
  if ('fault' in reading) return [mismatchIn(location, name, null, reading.fault)]
  // With no direction, since a parameter often shares its schema with a read-only field.
  return validate(reading.value, input.schema).map((fault) => {
    const place = name + formatPath(fault.path).slice(1)
    return keepingDoubt(mismatchIn(location, place, fault.actual, fault.reason), fault)
  })
}

/** Those of the list that lacks the fewest. */
function credentialMismatches({ credentials }: Inputs, given: Given): readonly Mismatch[] {
  const lacking = credentials.map((list) => list.flatMap((credential) => lackOf(credential, given) ?? NONE))
  return lacking.sort((a, b) => a.length - b.length)[0] ?? NONE
}

function lackOf({ location, name, scheme }: Credential, given: Given): Mismatch | undefined {
  const value = location === 'header' ? given.header(name) : given.fields(location).get(name)?.[0]
  if (!value) return missing(location, name)
  if (!scheme || value.toLowerCase().startsWith(`${scheme.toLowerCase()} `)) return undefined
  return mismatchIn(location, name, null, `has no ${cut(scheme)} credentials`)
}

function bodyMismatches(inputs: Inputs, given: Given): readonly Mismatch[] {
  const { request } = given
  if (!inputs.media.length || !(request.body.length || inputs.needsBody)) return NONE
  const [media, kind] = [given.media(), given.bodyKind()]
  // A form without fields is still a form.
  if (!request.body.length && !(media && kind === 'form')) return [mismatch('body', '$', null, 'is missing')]
  if (!media) {
    const actual = request.header('content-type') ?? null
    const reason = actual === null ? 'is missing' : 'is not a type that the operation takes'
    return [{ ...mismatch('header', 'Content-Type', actual, reason), expected: inputs.media.map(({ type }) => type) }]
  }
  if (kind === 'binary') return NONE
  const reading = given.body(media)
  if ('fault' in reading) return [mismatch('body', '$', null, reading.fault)]
  const { schema } = media
  if (!schema || kind === 'xml') return NONE
  // A schema of bytes describes the body as it travels, and only one of a string can describe other text.
  const declared = resolved(schema)
  if (valueAt(declared, 'format') === 'binary' || (kind === 'text' && valueAt(declared, 'type') !== 'string'))
    return NONE
  return validate(reading.value, schema, 'request').map((fault) =>
    keepingDoubt(mismatch('body', formatPath(fault.path), fault.actual, fault.reason), fault),
  )
}
