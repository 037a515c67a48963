import { NONE, type Problem } from '../../contract/interaction.ts'
import type { Json } from '../../syntax/json/value.ts'
import { NATIVE_LENGTH } from '../json-file.ts'
import { type Outline, type Route, routeOf } from '../outline.ts'
import { Place } from '../place.ts'
import { type Entry, readDocument, readStates } from './document.ts'
import { partOf, RULE_KEYS } from './part.ts'
import { pointersOf } from './placement.ts'
import { objectAt, readRequestLine } from './request-line.ts'

/** The quick part of `readPact`. `json` may be rough, since no body is read. */
export function outlinePact(json: Json, text: string): Outline {
  const problems: Problem[] = []
  const { consumer, provider, entries } = readDocument(json, text, new Place(problems))
  const routes: Route[] = []
  let messageCount = 0
  for (const entry of entries) {
    if (entry.kind === 'message') messageCount++
    else entry.place.attempt(() => routes.push(readRoute(entry)))
  }
  const outline = { consumer, provider, routes, messageCount, problems }
  // Our own parser's strings are views that keep the whole text in memory. Their copies are not.
  return text.length > NATIVE_LENGTH ? structuredClone(outline) : outline
}

function readRoute(entry: Entry): Route {
  const request = objectAt(entry, 'request')
  const place = entry.place.at('request')
  const { method, path } = readRequestLine(request, place)
  objectAt(entry, 'response')
  const rules = pointersOf(request, RULE_KEYS, place, 'path')
  const part = rules.path
    ? partOf(path, { rules, generators: {} }, 'path')
    : { value: path, rules: NONE, generators: NONE }
  const states = readStates(entry)
  const names = states.length ? states.map((state) => state.name) : NONE
  return routeOf(entry.position, method, part, names)
}
