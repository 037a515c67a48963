// A document and the files that it refers to, as JSON. Nothing outside the store is ever asked for.
import { mapConcurrently } from '../../base/async.ts'
import { toBase64, utf8Text } from '../../base/bytes.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { isArray, isObject, type Json, type JsonObject, objectOf } from '../../syntax/json/value.ts'
import { mostNodesIn } from '../../syntax/yaml/node-count.ts'
import { yaml11Scalar, yaml12Scalar } from '../../syntax/yaml/scalars.ts'
import { fileText } from '../file-text.ts'
import type { Neighbours } from '../format.ts'
import { exactJson } from '../json-file.ts'
import { ContractError, checkLimit, Place } from '../place.ts'
import { foldersOf, keyFrom } from '../stubs/origin.ts'

/** Each by key. It is JSON itself, so that a snapshot can hold it. */
export type DocumentFiles = {
  readonly parsed: JsonObject
  /** In base64: the files that an `externalValue` names. */
  readonly examples: JsonObject
  /** Why a file that is named is in neither. */
  readonly faults: JsonObject
}

const CONCURRENT_READS = 8

export const isUrl = (reference: string): boolean => /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(reference)

/** The key that `path` names in the file `from`; undefined for a URL, and for what lies outside the store or branch. */
export const keyNamed = (path: string, from: string): string | undefined =>
  isUrl(path) || path.startsWith('/') ? undefined : keyFrom(from, foldersOf(from), percentDecode(path))

/** As YAML. The same in JSON might be read. */
export class TooLargeError extends ContractError {}

function checkYamlLimit(limit: keyof typeof LIMITS, amount: number, what: string): void {
  if (amount > LIMITS[limit]) throw new TooLargeError('', new LimitError(limit, what).message)
}

const REFERENCE = /\$ref["']?[ \t]*:[ \t]*(?:"([^"#\n]+)|'([^'#\n]+)|([^\s"'#,}]+))/g

/** The references to other files that can still be made out in a file that cannot be parsed. */
export const referencesInText = (bytes: Uint8Array): Json =>
  [...utf8Text(bytes).matchAll(REFERENCE)].map(([, ...spellings]) => ({ $ref: spellings.join('') }))

/** Throws `ContractError`. */
export async function parseFile(key: string, bytes: Uint8Array, place: Place): Promise<Json> {
  const text = fileText(bytes, place)
  if (/\.json$/i.test(key)) return exactJson(text)
  const json = /^\s*\{\s*"/.test(text) ? new Place([]).attempt(() => exactJson(text)) : undefined
  if (json !== undefined) return json
  checkYamlLimit('yamlFileBytes', text.length, 'Its size')
  checkYamlLimit('yamlNodes', mostNodesIn(text), 'The number of its keys and values')
  const { readYaml } = await import('../yaml-file.ts')
  const scalar = /^%YAML 1\.1\b/m.test(text) ? yaml11Scalar : yaml12Scalar
  const [first = null, ...others] = readYaml(text, { scalar, ignoreTags: true }).filter((one) => one !== null)
  return others.length ? place.fail('the file holds several YAML documents') : first
}

/** Reads every file that is named, used or not, so that none is taken for a broken contract. */
export async function gatherFiles(key: string, root: Json, size: number, read: Neighbours): Promise<DocumentFiles> {
  const parsed = new Map([[key, root]])
  const [examples, faults] = [new Map<string, Json>(), new Map<string, Json>()]
  let totalBytes = size

  async function fetchFile(other: string, isExample: boolean): Promise<void> {
    try {
      const bytes = await read(other)
      totalBytes += bytes?.length ?? 0
      if (!bytes) faults.set(other, `${other} is not there`)
      else if (isExample) examples.set(other, toBase64(bytes))
      else parsed.set(other, await parseFile(other, bytes, new Place([])))
    } catch (error) {
      if (!(error instanceof ContractError)) throw error
      faults.set(other, `${other} cannot be used: ${error.place && `${error.place}: `}${error.message}`)
    }
    checkLimit('contractFileBytes', totalBytes, 'Its size, with the files that it refers to,')
  }

  // The map grows while it is walked.
  for (const [from, json] of parsed) {
    const named = filesNamedIn(json)
    const fetchAll = (paths: Set<string>, held: Map<string, Json>): Promise<unknown> => {
      const keys = new Set([...paths].flatMap((path) => keyNamed(path, from) ?? []))
      const due = [...keys].filter((other) => !held.has(other) && !faults.has(other))
      return mapConcurrently(due, CONCURRENT_READS, (other) => fetchFile(other, held === examples))
    }
    await fetchAll(named.parsed, parsed)
    await fetchAll(named.examples, examples)
  }
  return { parsed: objectOf(parsed), examples: objectOf(examples), faults: objectOf(faults) }
}

function filesNamedIn(root: Json): Record<'parsed' | 'examples', Set<string>> {
  const named = { parsed: new Set<string>(), examples: new Set<string>() }
  const note = (reference: Json | undefined): void => {
    if (typeof reference === 'string' && !reference.startsWith('#')) named.parsed.add(reference.replace(/#.*/s, ''))
  }
  function visit(json: Json): void {
    if (isArray(json)) for (const item of json) visit(item)
    if (!isObject(json)) return
    note(json.$ref)
    if (typeof json.externalValue === 'string') named.examples.add(json.externalValue)
    const mapping = isObject(json.discriminator) && isObject(json.discriminator.mapping) && json.discriminator.mapping
    // The others are names of schemas.
    for (const target of Object.values(mapping || {})) if (/[/#]|\.(?:json|ya?ml)$/i.test(String(target))) note(target)
    for (const key in json) visit(json[key] as Json)
  }
  visit(root)
  named.parsed.delete('')
  return named
}
