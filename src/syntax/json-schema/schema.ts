// A schema is plain JSON together with the file that it stands in. References are followed when they are met.
import { memo } from '../../base/memo.ts'
import { percentDecode } from '../http/url.ts'
import { field, isArray, isObject, type Json, type JsonObject } from '../json/value.ts'

/** Swagger 2 and OpenAPI 3.0 build on draft 4, where a `$ref` hides the keywords beside it. OpenAPI 3.1 is 2020-12. */
export type Dialect = 'draft-4' | '2020-12'

/** A request leaves out what is `readOnly`, and a response what is `writeOnly`. */
export type Direction = 'request' | 'response'

/** Results are kept by the identity of a file, so make one for each and keep it. */
export interface SchemaFile {
  /** What `#/…` points into. */
  readonly root: Json
  readonly dialect: Dialect
  /** The file that a reference names before its `#`. Undefined if there is none, as for any URL. */
  open(path: string): SchemaFile | undefined
  /** Answers a pointer in place of a walk from `root`, for a file whose parts are parsed on demand. */
  at?(steps: readonly string[]): Json | undefined
}

export interface Schema {
  readonly json: Json
  readonly file: SchemaFile
}

/** A schema that is neither `true` nor `false`. */
export interface ObjectSchema extends Schema {
  readonly json: JsonObject
}

const LONGEST_CHAIN = 100
/** Stands for the address of a file, against which an `$id` inside it is resolved. Nothing is ever fetched. */
const FILE_ADDRESS = 'file:///file/'
/** The values of these keywords are data, in which `$id` means nothing. */
const DATA = new Set(['const', 'default', 'enum', 'example', 'examples'])

/** A whole file, or a schema in it with an `$id`, in which pointers and anchors start anew. */
interface Resource {
  readonly address: string
  readonly file: SchemaFile
  readonly anchors: Map<string, Json>
}

/** Where a reference leads. It may point at anything, such as a parameter or a response. */
export function follow(ref: string, file: SchemaFile): Schema | undefined {
  const known = targetsIn(file)
  const target = known.get(ref) ?? targetOf(ref, file)
  if (target) known.set(ref, target)
  return target
}

/** The end of a chain of references. Undefined if it is broken or circular. */
export function resolved(schema: Schema): Schema | undefined {
  let current: Schema | undefined = schema
  for (let step = 0; current && step < LONGEST_CHAIN; step++) {
    if (!isObject(current.json) || typeof current.json.$ref !== 'string') return current
    current = follow(current.json.$ref, scopeOf(current))
  }
  return undefined
}

/** What the references of a schema are relative to: its file, unless it has an `$id`. */
export function scopeOf({ json, file }: Schema): SchemaFile {
  if (file.dialect === 'draft-4' || !isObject(json) || typeof json.$id !== 'string') return file
  return resourcesIn(wholeFiles.get(file) ?? file).get(json)?.file ?? file
}

/** Makes a function's result once for each schema, and keeps it as long as the file lives. */
export function oncePerSchema<Value>(make: (schema: Schema) => Value): (schema: Schema) => Value {
  const inFile = memo((file: SchemaFile) => memo((json: JsonObject) => make({ json, file })))
  return (schema) => (isObject(schema.json) ? inFile(schema.file)(schema.json) : make(schema))
}

/** The name that a reference gives its target: `Pet` for `#/components/schemas/Pet` and for `models/Pet.yaml`. */
export function nameIn(ref: string): string {
  const last = stepOf(percentDecode(ref.slice(ref.lastIndexOf('/') + 1)))
  return ref.includes('#/') ? last : last.replace(/\.(?:json|ya?ml)#?$/i, '')
}

const targetsIn = memo((_: SchemaFile) => new Map<string, Schema>())
const wholeFiles = new WeakMap<SchemaFile, SchemaFile>()

const stepOf = (escaped: string): string => escaped.replaceAll('~1', '/').replaceAll('~0', '~')

function targetOf(ref: string, from: SchemaFile): Schema | undefined {
  const hash = ref.includes('#') ? ref.indexOf('#') : ref.length
  const file = hash === 0 ? from : fileAt(ref.slice(0, hash), from)
  if (!file) return undefined
  const fragment = percentDecode(ref.slice(hash + 1))
  const json = /^(?:\/|$)/.test(fragment)
    ? pointedAt(fragment.split('/').slice(1).map(stepOf), file)
    : resourceOf(file)?.anchors.get(fragment)
  return json === undefined ? undefined : { json, file }
}

function fileAt(path: string, from: SchemaFile): SchemaFile | undefined {
  if (from.dialect === 'draft-4') return from.open(path)
  const address = addressOf(path, resourceOf(from)?.address ?? FILE_ADDRESS)
  const resources = [...resourcesIn(wholeFiles.get(from) ?? from).values()]
  return resources.find((resource) => resource.address === address)?.file ?? from.open(path)
}

function pointedAt(steps: readonly string[], file: SchemaFile): Json | undefined {
  if (file.at) return file.at(steps)
  let json: Json | undefined = file.root
  for (const step of steps) {
    if (isArray(json)) json = /^\d+$/.test(step) ? json[Number(step)] : undefined
    else json = isObject(json) ? field(json, step) : undefined
  }
  return json
}

function addressOf(id: string, base: string): string {
  return URL.canParse(id, base) ? new URL(id, base).href.replace(/#$/, '') : id
}

const resourceOf = (file: SchemaFile): Resource | undefined => resourcesIn(wholeFiles.get(file) ?? file).get(file.root)

/** By their root. A file is searched only once it uses an `$id`, an anchor or another file. */
const resourcesIn = memo((whole: SchemaFile): Map<Json, Resource> => {
  const resources = new Map<Json, Resource>()
  const search = (json: Json, outer: Resource | undefined, areNames: boolean): void => {
    if (isArray(json)) for (const item of json) search(item, outer, false)
    if (!isObject(json)) return
    const id = typeof json.$id === 'string' && !json.$id.startsWith('#') ? json.$id : undefined
    let resource = outer
    if (!resource || id !== undefined) {
      const file = outer ? { root: json, dialect: whole.dialect, open: (path: string) => whole.open(path) } : whole
      resource = { address: addressOf(id ?? '', outer?.address ?? FILE_ADDRESS), file, anchors: new Map() }
      resources.set(json, resource)
      wholeFiles.set(file, whole)
    }
    for (const anchor of [json.$anchor, json.$dynamicAnchor, id === undefined ? json.$id : undefined]) {
      if (typeof anchor === 'string') resource.anchors.set(anchor.replace(/^#/, ''), json)
    }
    for (const [key, value] of Object.entries(json)) {
      if (areNames || !DATA.has(key)) search(value, resource, !areNames && /^(?:properties|responses)$/.test(key))
    }
  }
  search(whole.root, undefined, false)
  return resources
})
