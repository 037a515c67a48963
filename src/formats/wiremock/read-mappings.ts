import type { Identity, Interaction } from '../../contract/interaction.ts'
import type { ScenarioStep } from '../../contract/scenario.ts'
import { toStrictJson } from '../../syntax/json/loose.ts'
import { isArray, isObject, type Json, type JsonObject, keysOf, textOf } from '../../syntax/json/value.ts'
import { fileText } from '../file-text.ts'
import type { Neighbours, Reading } from '../format.ts'
import { exactJson } from '../json-file.ts'
import type { ContractError, Place } from '../place.ts'
import { leftOutStub, objectOrEmpty, understood } from '../stubs/left-out.ts'
import { type Files, type Origin, readAhead } from '../stubs/origin.ts'
import { readStubs } from '../stubs/read-stubs.ts'
import { itemsIn, objectIn, optionalText, wholeNumber } from '../stubs/values.ts'
import { bodyKey } from './body-file.ts'
import { isMappingKey, isMappings } from './recognise.ts'
import { REQUEST_KEYS, readRequest, URL_FORMS } from './request.ts'
import { readResponse } from './response.ts'
import { usualMapping } from './spelling.ts'
import { wideRequest } from './wide-request.ts'

const SCENARIO_KEYS = ['scenarioName', 'requiredScenarioState', 'newScenarioState']
const KEYS = [
  ...['id', 'uuid', 'name', 'priority', 'request', 'response', 'metadata', 'persistent', 'insertionIndex'],
  ...SCENARIO_KEYS,
  '$schema',
]
const ACTIONS = ['postServeActions', 'serveEventListeners']

export const readWireMock = (key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<Reading> =>
  readStubs(key, neighbours, (origin) => readMappings(bytes, origin))

/** Reads one mapping, or a list of them under `mappings`. A broken one is left out; a broken file throws. */
export async function readMappings(bytes: Uint8Array, origin: Origin): Promise<void> {
  const { key, place } = origin
  const text = fileText(bytes, place)
  const json = understood(() => exactJson(text)) ?? looseJson(text, place)
  if (!isObject(json) || !isMappings(json, key))
    return place.fail('is no WireMock mapping: it needs a request or a response')
  const mappings = isArray(json.mappings) ? itemsIn(json.mappings, place.at('mappings')) : [[json, place] as const]
  const names = mappings.map(([one]) => isObject(one) && isObject(one.response) && one.response.bodyFileName)
  const files = await readAhead(
    names.filter((name) => !String(name).includes('{{')),
    (name) => bodyKey(key, name),
    origin,
  )
  const list = mappings.length > 1 ? key : undefined
  for (const [mapping, at] of mappings) addMapping(mapping, files, list, { ...origin, place: at })
}

function looseJson(text: string, place: Place): Json {
  const { json, hasRest } = toStrictJson(text)
  if (hasRest)
    place.warn(
      'loose-syntax',
      `the JSON ends on line ${json.split('\n').length}, and the rest is ignored, as in WireMock`,
    )
  return exactJson(json)
}

function addMapping(written: Json, files: Files, list: string | undefined, { key, place, into }: Origin): void {
  const mapping = usualMapping(written, place)
  const raw = objectOrEmpty(mapping)
  const description = understood((at) => optionalText(raw.name, at)) || requestLine(objectOrEmpty(raw.request))
  const leaveOut = (error: ContractError): void => {
    if (!isObject(mapping) || !(isMappingKey(key) || looksLikeWireMock(objectOrEmpty(raw.request)))) return
    const scenario = understood((at) => readScenario(raw, at))
    into.addWithLateId(description, place, {
      ...leftOutStub(wideRequest(raw.request), raw.priority, error),
      list,
      scenario,
    })
  }
  const stub = place.attempt(() => readMapping(mapping, files, key === into.file ? key : undefined, place), leaveOut)
  if (!stub) return
  if (mapping === written && isOrdinary(stub, raw))
    into.interactions.push({ ...into.identity(description, place), ...stub, list })
  else into.addWithLateId(description, place, { ...stub, list })
}

const actionsOf = (raw: JsonObject): string[] => ACTIONS.filter((name) => Object.keys(raw[name] ?? {}).length > 0)

/** Any other stub takes a late id, so that the ids of its namesakes do not depend on it. */
function isOrdinary(stub: Omit<Interaction, keyof Identity>, raw: JsonObject): boolean {
  const hasOtherTemplate = stub.response.templates?.isPlain === false || stub.globalTemplating?.off.leftOutBecause
  return !hasOtherTemplate && !stub.scenario && !stub.randomDelay && !actionsOf(raw).length
}

function requestLine(request: JsonObject): string {
  const url = URL_FORMS.map((form) => request[form]).find((one) => one != null)
  return `${textOf(request.method === undefined ? 'ANY' : request.method)} ${textOf(url ?? '(any URL)')}`
}

/** Other JSON may have a `request` and a `response` too, and must not claim every request. */
function looksLikeWireMock(request: JsonObject): boolean {
  const known = [...REQUEST_KEYS, 'customMatcher', 'host', 'port', 'scheme', 'clientIp']
  return !keysOf(request).length || keysOf(request).some((key) => known.includes(key))
}

function readMapping(
  value: Json,
  files: Files,
  key: string | undefined,
  place: Place,
): Omit<Interaction, keyof Identity> {
  const raw = objectIn(value, place, [...KEYS, ...ACTIONS])
  const mapped = readRequest(raw.request, place.at('request'))
  const answer = readResponse(raw.response, mapped, files, key, place.at('response'))
  const priority = wholeNumber(raw.priority, place.at('priority'))
  if (isArray(raw.name) || isObject(raw.name)) place.at('name').fail('must be text')
  for (const name of actionsOf(raw)) {
    place.at(name).warn('action-not-run', 'is never run, so the stub answers but calls no webhook')
  }
  return { request: mapped.request, ...answer, priority, scenario: readScenario(raw, place) }
}

function readScenario(raw: JsonObject, place: Place): ScenarioStep | undefined {
  const [name, requires, next] = SCENARIO_KEYS.map((key) => optionalText(raw[key], place.at(key)))
  return name !== undefined && (requires ?? next) !== undefined ? { name, requires, next } : undefined
}
