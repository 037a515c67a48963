// Finds one's way about a document, from file to file.
import { fromBase64 } from '../../base/bytes.ts'
import { quoted } from '../../base/words.ts'
import {
  entriesOf,
  field,
  isArray,
  isNumber,
  isObject,
  type Json,
  literalOf,
  memberOf,
} from '../../syntax/json/value.ts'
import { type Dialect, follow, resolved, type Schema, type SchemaFile } from '../../syntax/json-schema/schema.ts'
import { ContractError } from '../place.ts'
import { type DocumentFiles, isUrl, keyNamed } from './files.ts'

/** Any piece of a document, with the file that its references start from. */
export type Node = Schema

/** The member as it is written, which may be a reference. */
export function rawAt(node: Node | undefined, key: string): Node | undefined {
  const json = node && memberOf(node.json, key)
  return node && json != null ? { json, file: node.file } : undefined
}

/** The member, or what it refers to. */
export function at(node: Node | undefined, key: string): Node | undefined {
  const raw = rawAt(node, key)
  return raw && resolved(raw)
}

export const valueAt = (node: Node | undefined, key: string): Json | undefined => memberOf(node?.json, key)

export function textAt(node: Node | undefined, key: string): string | undefined {
  const json = valueAt(node, key)
  return isNumber(json) ? literalOf(json) : typeof json === 'string' ? json : undefined
}

/** As they are written. */
export const membersOf = (node: Node | undefined): [string, Node][] =>
  node && isObject(node.json) ? entriesOf(node.json).map(([key, json]) => [key, { json, file: node.file }]) : []

/** As they are written. */
export const itemsOf = (node: Node | undefined): Node[] =>
  node && isArray(node.json) ? node.json.map((json) => ({ json, file: node.file })) : []

export const textsOf = (node: Node | undefined): string[] =>
  itemsOf(node).flatMap(({ json }) => (typeof json === 'string' ? [json] : []))

/** Keywords that hold the user's own data, or nothing that a mock needs. */
export const NOT_FOLLOWED = /^(?:example|examples|default|enum|const|description|externalDocs|links|callbacks|x-.*)$/s
/** Keywords whose members have names of the user's choice. */
export const NAMING = /^(?:properties|patternProperties|dependentSchemas|headers|content|encoding)$/

export class Document {
  readonly root: Node
  readonly isSwagger: boolean
  private readonly files: DocumentFiles
  private readonly dialect: Dialect
  private readonly byKey = new Map<string, SchemaFile>()
  private readonly keys = new Map<SchemaFile, string>()
  /** Targets of references from which no broken one can be reached. */
  private readonly sound = new Set<Json>()

  constructor(key: string, files: DocumentFiles) {
    const { openapi, swagger } = field(files.parsed, key) as Record<string, Json>
    const version = String(isNumber(openapi) ? literalOf(openapi) : (openapi ?? '')).trim()
    this.files = files
    this.isSwagger = !version && swagger !== undefined
    this.dialect = /^3\.[1-9]/.test(version) ? '2020-12' : 'draft-4'
    const file = this.fileAt(key) as SchemaFile
    this.root = { json: file.root, file }
  }

  /** What a node refers to, or the node itself. Throws `ContractError`. */
  resolve(node: Node, place: string): Node {
    const target = resolved(node)
    if (target) return target
    throw new ContractError(place, this.brokenReferenceIn(node) ?? 'its references lead in a circle')
  }

  /** Throws `ContractError` if a reference that the node needs leads nowhere. */
  checkReferences(node: Node | undefined, place: string): void {
    const fault = node && this.brokenReferenceIn(node)
    if (fault) throw new ContractError(place, fault)
  }

  /** The other files that it refers to and that could be parsed, by key. */
  otherFiles(): [string, Json][] {
    return entriesOf(this.files.parsed).filter(([, json]) => json !== this.root.json)
  }

  /** The bytes of the file that an `externalValue` names, if it is in the store. */
  exampleFile(path: string, from: SchemaFile): Uint8Array | undefined {
    const key = keyNamed(path, this.keys.get(from) ?? '')
    const text = key && field(this.files.examples, key)
    return typeof text === 'string' ? fromBase64(text) : undefined
  }

  private fileAt(key: string | undefined): SchemaFile | undefined {
    const root = key === undefined ? undefined : field(this.files.parsed, key)
    if (key === undefined || root === undefined) return undefined
    if (!this.byKey.has(key)) {
      const opened = new Map<string, SchemaFile | undefined>()
      const open = (path: string): SchemaFile | undefined => {
        if (!opened.has(path)) opened.set(path, this.fileAt(keyNamed(path, key)))
        return opened.get(path)
      }
      const file = { root, dialect: this.dialect, open }
      this.byKey.set(key, file)
      this.keys.set(file, key)
    }
    return this.byKey.get(key)
  }

  private brokenReferenceIn(start: Node): string | undefined {
    const seen = new Set<Json>()
    const due = [start]
    for (const { json, file } of due) {
      for (const reference of referencesIn(json)) {
        const target = follow(reference, file)
        if (!target) return `the $ref ${quoted(reference)} ${this.whyBroken(reference, file)}`
        if (this.sound.has(target.json) || seen.has(target.json)) continue
        seen.add(target.json)
        due.push(target)
      }
    }
    for (const json of seen) this.sound.add(json)
    return undefined
  }

  private whyBroken(reference: string, from: SchemaFile): string {
    if (isUrl(reference)) return 'is a URL, which is never fetched; put that file in the store'
    const path = reference.replace(/#.*/s, '')
    const key = path && keyNamed(path, this.keys.get(from) ?? '')
    if (key === undefined) return 'leads outside the store or the folder that was given'
    const fault = field(this.files.faults, key)
    return fault ? `leads nowhere: ${fault}` : 'leads nowhere'
  }
}

function referencesIn(json: Json, found: string[] = [], keysAreNames = false): string[] {
  if (isArray(json)) for (const item of json) referencesIn(item, found)
  if (!isObject(json)) return found
  if (typeof json.$ref === 'string') found.push(json.$ref)
  for (const key in json) {
    const member = json[key] as Json
    if (typeof member !== 'object') continue
    if (keysAreNames) referencesIn(member, found)
    else if (!NOT_FOLLOWED.test(key)) referencesIn(member, found, NAMING.test(key))
  }
  return found
}
