import { entriesOf, isArray, isObject, type Json } from '../../contract/json.ts'
import { isMappings, withoutComments } from '../file-kind.ts'
import { exactJson } from '../json-file.ts'
import { type Files, foldersOf, keyFrom, type Origin, readAhead } from '../stubs/origin.ts'
import { itemsIn, objectIn, optionalText, wholeNumber } from '../stubs/values.ts'
import { readRequest } from './request.ts'
import { readResponse } from './response.ts'

const KEYS = [
  ...['id', 'uuid', 'name', 'priority', 'request', 'response', 'metadata', 'persistent', 'insertionIndex'],
  ...['scenarioName', 'requiredScenarioState', 'newScenarioState', '$schema'],
]
const ACTIONS = ['postServeActions', 'serveEventListeners']

/** Reads one mapping, or a list of them under `mappings`. A broken one becomes a problem; a broken file throws. */
export async function readMappings(text: string, origin: Origin): Promise<void> {
  const { key, place } = origin
  const json = exactJson(withoutComments(text))
  if (!isObject(json) || !isMappings(json))
    return place.fail('is no WireMock mapping: it needs a request and a response')
  const mappings = isArray(json.mappings) ? itemsIn(json.mappings, place.at('mappings')) : [[json, place] as const]
  const names = mappings.map(([one]) => isObject(one) && isObject(one.response) && one.response.bodyFileName)
  const files = await readAhead(names, (name) => bodyKey(key, name), origin)
  const list = mappings.length > 1 ? key : undefined
  for (const [mapping, at] of mappings) at.attempt(() => readMapping(mapping, files, list, { ...origin, place: at }))
}

/** `__files` lies beside the nearest `mappings` folder, or else beside the mapping. Nothing outside it is read. */
function bodyKey(key: string, name: string): string | undefined {
  const folders = foldersOf(key)
  const root = folders.includes('mappings') ? folders.slice(0, folders.lastIndexOf('mappings')) : folders
  const inside = keyFrom('', [], name)
  return inside && keyFrom(key, [...root, '__files'], inside)
}

function readMapping(value: Json, files: Files, list: string | undefined, { place, into }: Origin): void {
  const isIdle = ([name, actions]: [string, Json]): boolean =>
    ACTIONS.includes(name) && !Object.keys(actions ?? {}).length
  const idle = entriesOf(objectIn(value, place)).filter(isIdle)
  const raw = objectIn(value, place, [...KEYS, ...idle.map(([name]) => name)])
  const state = raw.requiredScenarioState ?? raw.newScenarioState
  if (state != null) place.unsupported('a scenario (requiredScenarioState, newScenarioState)')
  for (const part of ['request', 'response']) if (raw[part] == null) place.at(part).fail('is missing')
  const mapped = readRequest(raw.request, place.at('request'))
  const answer = readResponse(raw.response, mapped, files, place.at('response'))
  const priority = wholeNumber(raw.priority, place.at('priority'))
  const { method = 'ANY', url, urlPattern, urlPath, urlPathPattern, urlPathTemplate } = objectIn(raw.request, place)
  const line = `${method} ${url ?? urlPattern ?? urlPath ?? urlPathPattern ?? urlPathTemplate ?? '(any URL)'}`
  const description = optionalText(raw.name, place.at('name')) || line
  into.interactions.push({ ...into.identity(description, place), request: mapped.request, ...answer, priority, list })
}
