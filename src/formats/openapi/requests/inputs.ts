// What an operation takes, in one shape for Swagger 2 and OpenAPI 3.
import { quoted } from '../../../base/words.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import { type PathTemplate, parsePathTemplate } from '../../../syntax/http/path-template.ts'
import { isArray, isObject, type Json, objectOf } from '../../../syntax/json/value.ts'
import type { Schema } from '../../../syntax/json-schema/schema.ts'
import { type Location, type Parameter, parameterOf } from '../../../syntax/parameters/style.ts'
import { ContractError } from '../../place.ts'
import { at, type Document, itemsOf, membersOf, type Node, rawAt, textAt, textsOf, valueAt } from '../document.ts'
import { type DeclaredOperation, queryIn } from '../operations.ts'
import { type Credential, credentialsOf } from './credentials.ts'

export interface Input extends Parameter {
  readonly isRequired: boolean
  /** Undefined leaves an empty value to the schema. */
  readonly allowsEmpty: Json | undefined
  /** The names of the operation's other parameters in the same location. */
  readonly others: readonly string[]
  /** Where its examples are. */
  readonly holder: Node
}

export interface Media {
  readonly type: string
  readonly schema: Schema | undefined
  readonly encoding?: Json | undefined
  /** Where its examples are. */
  readonly holder: Node | undefined
}

export interface Inputs {
  readonly document: Document
  readonly place: string
  readonly paths: readonly PathTemplate[]
  readonly parameters: readonly Input[]
  /** Empty when the operation says nothing of a body. */
  readonly media: readonly Media[]
  readonly needsBody: boolean
  /** A request must have all of one list, unless there are no lists. */
  readonly credentials: readonly (readonly Credential[])[]
}

const LOCATIONS = ['path', 'query', 'header', 'cookie']
/** OpenAPI 3 says to ignore parameters with these names. */
const DESCRIBED_ELSEWHERE = /^(?:accept|content-type|authorization)$/i
const FORM = 'application/x-www-form-urlencoded'

/** The operation's own, and those of its path that it does not replace. Throws `ContractError`. */
function declaredParameters({ document, pathItems, node, place, template }: DeclaredOperation): Node[] {
  const byName = new Map<string, Node>()
  for (const [name, values] of queryIn(template)) {
    const schema = { type: 'string', enum: values }
    byName.set(`query ${name}`, { json: { name, in: 'query', required: true, schema }, file: node.file })
  }
  for (const holder of [...pathItems, document.resolve(node, place)]) {
    const written = rawAt(holder, 'parameters')
    const list = written && document.resolve(written, `${place}.parameters`)
    if (list && !isArray(list.json)) throw new ContractError(`${place}.parameters`, 'must be a list')
    for (const item of itemsOf(list)) {
      const parameter = document.resolve(item, `${place}.parameters`)
      const [name, location = ''] = [textAt(parameter, 'name'), textAt(parameter, 'in')]
      if (!name && location !== 'body') throw new ContractError(`${place}.parameters`, 'a parameter has no name')
      if (![...LOCATIONS, ...(document.isSwagger ? ['body', 'formData'] : [])].includes(location)) {
        throw new ContractError(`${place}.parameters`, `a parameter cannot be in ${quoted(location)}`)
      }
      byName.set(`${location} ${location === 'header' ? name?.toLowerCase() : name}`, parameter)
    }
  }
  return [...byName.values()]
}

/** Throws `ContractError` unless `inputsOf` will succeed, and all its schemas are there. */
export function checkInputs(operation: DeclaredOperation): void {
  const { document, place } = operation
  const node = document.resolve(operation.node, place)
  if (!isObject(node.json)) throw new ContractError(place, 'must be an object')
  for (const parameter of declaredParameters(operation)) document.checkReferences(parameter, `${place}.parameters`)
  const body = rawAt(node, 'requestBody')
  document.checkReferences(body && document.resolve(body, `${place}.requestBody`), `${place}.requestBody`)
}

export function inputsOf(operation: DeclaredOperation): Inputs {
  const { document, place } = operation
  const node = document.resolve(operation.node, place)
  const declared = declaredParameters(operation)
  const within = (location: string): Node[] => declared.filter((one) => textAt(one, 'in') === location)
  const parameters = (LOCATIONS as Location[]).flatMap((location) => inputsIn(location, within(location), document))
  const body = document.isSwagger ? swaggerBody(within('body')[0], within('formData'), node, document) : bodyOf(node)
  const paths = operation.paths.map(parsePathTemplate)
  return { document, place, paths, parameters, ...body, credentials: credentialsOf(node, document) }
}

const nameOf = (parameter: Node): string => textAt(parameter, 'name') ?? ''

const isRequired = (node: Node | undefined): boolean => valueAt(node, 'required') === true

function inputsIn(location: Location, declared: readonly Node[], document: Document): Input[] {
  const isIgnored = (one: Node): boolean =>
    location === 'header' && !document.isSwagger && DESCRIBED_ELSEWHERE.test(nameOf(one))
  return declared
    .filter((one) => !isIgnored(one))
    .map((one) => ({
      ...parameterOf(nameOf(one), location, one),
      isRequired: isRequired(one),
      allowsEmpty: location === 'query' ? valueAt(one, 'allowEmptyValue') : undefined,
      others: declared.filter((other) => other !== one).map(nameOf),
      holder: membersOf(at(one, 'content')).find(([, media]) => hasExamples(media))?.[1] ?? one,
    }))
}

const hasExamples = (node: Node): boolean => (rawAt(node, 'examples') ?? rawAt(node, 'example')) !== undefined

/** The members of a `content`. */
export function mediaIn(holder: Node | undefined): Media[] {
  const content = at(holder, 'content')
  return membersOf(content).map(([type]) => {
    const media = at(content, type)
    return { type, schema: rawAt(media, 'schema'), encoding: valueAt(media, 'encoding'), holder: media }
  })
}

type Body = Pick<Inputs, 'media' | 'needsBody'>

function bodyOf(operation: Node): Body {
  const body = at(operation, 'requestBody')
  return { media: mediaIn(body), needsBody: isRequired(body) }
}

const fieldSchema = ({ json }: Node): Json =>
  isObject(json) && json.allowEmptyValue === false ? { minLength: 1, ...json } : json

function swaggerBody(body: Node | undefined, fields: readonly Node[], operation: Node, document: Document): Body {
  const consumes = textsOf(at(operation, 'consumes') ?? at(document.root, 'consumes'))
  if (body) {
    const types = consumes.length ? consumes : ['application/json', '*/*']
    const media = types.map((type) => ({ type, schema: rawAt(body, 'schema'), holder: body }))
    return { media, needsBody: isRequired(body) }
  }
  if (!fields.length) return { media: [], needsBody: false }
  const required = fields.filter(isRequired).map(nameOf)
  const properties = objectOf(fields.map((one) => [nameOf(one), fieldSchema(one)]))
  const schema = { json: { type: 'object', properties, required }, file: operation.file }
  const hasForm = consumes.some((type) => ['form', 'multipart'].includes(mediaKindOf(type)))
  const types = hasForm ? consumes : [FORM, 'multipart/form-data', ...consumes]
  return { media: types.map((type) => ({ type, schema, holder: undefined })), needsBody: required.length > 0 }
}
