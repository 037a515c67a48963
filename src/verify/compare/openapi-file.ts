// Reads a Swagger 2 or OpenAPI 3 document, and refuses one that would let contracts pass unchecked.
import { describeProblem } from '../../catalog/problems.ts'
import type { Problem } from '../../contract/interaction.ts'
import { fileText } from '../../formats/file-text.ts'
import { roughJson } from '../../formats/json-file.ts'
import { ContractError, Place } from '../../formats/place.ts'
import { readYaml } from '../../formats/yaml-file.ts'
import { isObject, type Json, type JsonObject, stringifyJson } from '../../syntax/json/value.ts'
import { yaml11Scalar, yaml12Scalar } from '../../syntax/yaml/scalars.ts'
import { objectsIn, resolve } from './walk.ts'

function parse(text: string, top: Place): Json {
  if (/^\s*\{\s*"/.test(text)) return roughJson(text)
  const scalar = /^%YAML 1\.1\b/m.test(text) ? yaml11Scalar : yaml12Scalar
  const [document = null, ...others] = readYaml(text, { scalar, ignoreTags: true })
  if (others.some((other) => other !== null)) top.fail('the file holds several YAML documents')
  // Through JSON, so that numbers are plain and each alias becomes a copy that can be changed alone.
  return JSON.parse(stringifyJson(document))
}

/** The comparator takes a reference that leads nowhere as a schema that allows anything. */
function checkReferences(document: JsonObject, top: Place): void {
  for (const { $ref: reference } of objectsIn(document)) {
    if (typeof reference !== 'string') continue
    const shown = `the $ref ${JSON.stringify(reference)}`
    if (!reference.startsWith('#/'))
      top.fail(`${shown} leads outside the file; bundle the document into one file first`)
    if (resolve(document, reference) === undefined) top.fail(`${shown} leads nowhere`)
  }
}

function readDocument(bytes: Uint8Array, top: Place): JsonObject {
  const json = parse(fileText(bytes, top), top)
  // Unquoted in YAML, 2.0 and 3.0 are numbers.
  const versionOf = (value: Json | undefined): string =>
    typeof value === 'number' ? value.toFixed(1) : String(value).trim()
  const [swagger, openapi] = isObject(json) ? [versionOf(json.swagger), versionOf(json.openapi)] : []
  if (!isObject(json) || (swagger !== '2.0' && !openapi?.startsWith('3.'))) {
    return top.fail('not an OpenAPI document: expected "swagger": "2.0" or "openapi": "3.x"')
  }
  if (!isObject(json.paths)) top.fail('the document has no "paths"')
  checkReferences(json, top)
  return {
    ...json,
    info: isObject(json.info) ? json.info : {},
    ...(swagger === '2.0' ? { swagger } : { openapi: openapi ?? '' }),
  }
}

/** `path` names the file in errors and warnings. */
export function readOpenApi(path: string, bytes: Uint8Array, warn: (warning: string) => void): JsonObject {
  const warnings: Problem[] = []
  try {
    return readDocument(bytes, new Place(warnings))
  } catch (error) {
    throw error instanceof ContractError ? new Error(describeProblem(path, error.problem)) : error
  } finally {
    for (const warning of warnings) warn(describeProblem(path, warning))
  }
}
