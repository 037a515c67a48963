import type { ProviderState } from '../../contract/interaction.ts'
import type { ScenarioStep } from '../../contract/scenario.ts'
import { withoutBranch } from '../../storage/branch.ts'
import { isArray, isObject, type Json, type JsonObject, memberOf } from '../../syntax/json/value.ts'
import { fileText } from '../file-text.ts'
import { ContractError, checkLimit, LeftOut, type Place } from '../place.ts'
import { jsonIn } from '../stubs/languages.ts'
import { leftOutStub, objectOrEmpty, understood } from '../stubs/left-out.ts'
import { type Files, foldersOf, keyFrom, type Origin, readAhead } from '../stubs/origin.ts'
import { flag, objectIn, optionalText, wholeNumber } from '../stubs/values.ts'
import { readDelay, readTransformers } from '../wiremock/response.ts'
import { readMessage } from './message.ts'
import { readRequest } from './request.ts'
import { readResponse } from './response.ts'
import { wideRequest } from './wide-request.ts'
import { readDocuments } from './yaml.ts'

const PARTS = ['request', 'response', 'input', 'outputMessage']
const KEYS = [...PARTS, 'name', 'description', 'label', 'priority', 'ignored', 'inProgress', 'metadata']
const OTHER_DOCUMENTS: readonly (readonly [RegExp, string])[] = [
  [/^["']?(?:openapi|swagger)["']?:/m, 'an OpenAPI document'],
  [/^["']?asyncapi["']?:/m, 'an AsyncAPI document'],
  [/^jobs:/m, 'a CI workflow'],
  [/^apiVersion:/m, 'a Kubernetes manifest'],
]

/** Reads the contracts of a YAML file. A broken one is left out; a broken file throws `ContractError`. */
export async function readContracts(bytes: Uint8Array, origin: Origin, onlyMessages = false): Promise<void> {
  const { key, place } = origin
  const text = fileText(bytes, place)
  if (!text.trim()) throw new ContractError('', 'the file is empty')
  const other = OTHER_DOCUMENTS.find(([sign]) => sign.test(text))?.[1]
  if (other) throw new LeftOut('not-a-contract', '', `is ${other} and no Spring Cloud Contract, so it is not served`)
  if (onlyMessages && !text.includes('outputMessage')) return
  if (!/\b(?:request|response|input|outputMessage)\b/.test(text)) throw noContract()
  checkLimit('yamlFileBytes', text.length, 'Its size')
  const documents = (await readDocuments(text)).flatMap((document) => (isArray(document) ? document : (document ?? [])))
  if (!documents.some((one) => isObject(one) && PARTS.some((part) => part in one))) throw noContract()
  const files = await readAhead(documents.flatMap(fileNamesIn), (name) => keyFrom(key, foldersOf(key), name), origin)
  for (const [index, document] of documents.entries()) {
    if (onlyMessages && isObject(document) && document.outputMessage == null) continue
    const at = documents.length > 1 ? place.at(index) : place
    const own = { ...origin, place: at }
    at.attempt(
      () => readContract(document, files, own),
      (error) => leaveOut(objectOrEmpty(document), error, files, own),
    )
  }
}

const noContract = (): LeftOut =>
  new LeftOut(
    'not-a-contract',
    '',
    'is no Spring Cloud Contract, having neither a request nor an outputMessage, so it is not served',
  )

function fileNamesIn(document: Json): unknown[] {
  const named = memberOf(memberOf(memberOf(document, 'request'), 'multipart'), 'named')
  const holders = [...PARTS.map((part) => memberOf(document, part)), ...(isArray(named) ? named : [])]
  return holders.flatMap((holder) =>
    isObject(holder) ? Object.keys(holder).flatMap((key) => (key.includes('FromFile') ? [holder[key]] : [])) : [],
  )
}

export function readContract(document: Json, files: Files, { key, place, into }: Origin): void {
  if (flag(objectIn(document, place).ignored, place.at('ignored'))) {
    place.warn('ignored-contract', 'is marked "ignored", so it is not served')
    return
  }
  const raw = objectIn(document, place, KEYS)
  const stem = stemOf(key)
  const description = optionalText(raw.name, place.at('name')) || stem
  if (raw.request == null && raw.response == null) {
    const message = readMessage(raw, files, place)
    const identity = into.identity(description, place)
    into.messages.push({ ...identity, ...message, label: optionalText(raw.label, place.at('label')) || identity.id })
    return
  }
  for (const part of ['request', 'response']) if (raw[part] == null) place.at(part).fail('is missing')
  const request = readRequest(raw.request, files, place.at('request'))
  const { response, delayMilliseconds } = readResponse(raw.response, request, files, place.at('response'))
  const delay = readMetadata(raw, place.at('metadata')) ?? delayMilliseconds
  const priority = wholeNumber(raw.priority, place.at('priority'))
  const { states, scenario } = stepOf(key)
  const stub = { request, response, priority, scenario, delayMilliseconds: delay }
  if (response.templates?.isPlain === false) into.addWithLateId(description, place, stub, states)
  else into.interactions.push({ ...into.identity(description, place, states), ...stub })
}

export function leaveOut(raw: JsonObject, error: ContractError, files: Files, { key, place, into }: Origin): void {
  const request = wideRequest(raw, files)
  if (!request) return
  const description = understood((at) => optionalText(raw.name, at)) || stemOf(key)
  const { states, scenario } = stepOf(key)
  into.addWithLateId(description, place, { ...leftOutStub(request, raw.priority, error), scenario }, states)
}

const fileNameOf = (key: string): string => key.slice(key.lastIndexOf('/') + 1)

const stemOf = (key: string): string => fileNameOf(key).replace(/\.(?:ya?ml|groovy)$/i, '')

/** Spring makes a scenario of a folder's numbered files. Each is also a provider state, so that a caller can choose it. */
function stepOf(key: string): { states: ProviderState[]; scenario?: ScenarioStep } {
  const stem = stemOf(key)
  if (!/^\d+_/.test(stem)) return { states: [] }
  const name = foldersOf(withoutBranch(key)).join('/') || 'contracts'
  return { states: [{ name: stem, params: {} }], scenario: { name, numberedFile: fileNameOf(key) } }
}

/** Of the metadata that changes a stub, only a fixed delay can be honoured. Gives that delay. */
function readMetadata({ metadata }: JsonObject, place: Place): number | undefined {
  const { wiremock, verifier } = objectIn(metadata, place)
  const tool = optionalText(objectIn(verifier, place.at('verifier')).tool, place.at('verifier'))
  if (tool) place.at('verifier').unsupported(`matching by the tool "${tool.slice(0, 80)}"`)
  const { stubMapping } = objectIn(wiremock, place.at('wiremock'))
  const at = place.at('wiremock').at('stubMapping')
  const mapping = objectIn(typeof stubMapping === 'string' ? jsonIn(stubMapping, at) : stubMapping, at, [
    'response',
    'metadata',
  ])
  const known = ['fixedDelayMilliseconds', 'delayDistribution', 'transformers']
  const response = objectIn(mapping.response, at.at('response'), known)
  readTransformers(response, at.at('response'))
  return readDelay(response, at.at('response'))
}
