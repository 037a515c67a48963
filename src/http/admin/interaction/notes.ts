// Gathers the rules and generators of a request or a response, each with its place.

import { counted } from '../../../base/words.ts'
import type { PartName } from '../../../contract/comparison.ts'
import type { Condition, Subject } from '../../../contract/condition.ts'
import type { HttpRequest, HttpResponse, Part } from '../../../contract/interaction.ts'
import { placeOfSubject } from '../../../matching/conditions/conditions.ts'
import { formatPath, type ValuePath } from '../../../syntax/json-path/value-path.ts'
import { checkWords, pathWords, selectionWords } from './condition-words.ts'
import { generatorWords, placedWords } from './words.ts'

/** `part` and `path` are as in a mismatch. `text` continues a sentence that starts with the place. */
export type Note = { readonly part: PartName; readonly path: string; readonly text: string }

type Located = readonly [part: PartName, name: string, holder: Part<unknown> | undefined]

const requestParts = ({ path, wholeQuery, query, headers, body }: HttpRequest): Located[] => [
  ['path', '', path],
  ['query', '', wholeQuery],
  ...query.map((field): Located => ['query', field.name, field]),
  ...headers.map((field): Located => ['header', field.name, field]),
  ['body', '', body],
]

const responseParts = ({ status, headers, body }: HttpResponse): Located[] => [
  ['status', '', status],
  ...headers.map((field): Located => ['header', field.name, field]),
  ['body', '', body],
]

const placeOf = (part: PartName, name: string, path: ValuePath): string =>
  part === 'body' ? formatPath(path) : name + formatPath(path).slice(1)

const ruleNotes = ([part, name, holder]: Located): Note[] =>
  (holder?.rules ?? [])
    .filter(({ rules }) => rules.length)
    .map((placed) => ({ part, path: placeOf(part, name, placed.path), text: placedWords(placed) }))

function conditionNote({ subject, check, count }: Condition): Note {
  const [part, name = ''] = placeOfSubject(subject)
  const values = count === undefined ? '' : `has ${counted(count, 'value')}, and one `
  if (subject.of === 'body' && (check.is === 'jsonPath' || check.is === 'xPath'))
    return { part, path: pathWords(check), text: selectionWords(check) }
  return { part, path: part === 'body' ? '' : name, text: leadFor(subject) + values + checkWords(check) }
}

/** What a note must say first, where its place alone does not name the subject. */
function leadFor(subject: Subject): string {
  if (subject.of === 'url') return 'with its query '
  if (subject.of === 'segment') return `segment ${subject.index + 1} `
  if (subject.of === 'cookie') return `${subject.name} `
  return subject.of === 'form' ? `form field ${subject.name} ` : ''
}

export const requestNotes = (request: HttpRequest): readonly Note[] =>
  request.schema?.rules ?? request.conditions?.map(conditionNote) ?? requestParts(request).flatMap(ruleNotes)

export const responseNotes = (response: HttpResponse): Note[] => responseParts(response).flatMap(ruleNotes)

const generatedNotes = ([part, name, holder]: Located): Note[] =>
  (holder?.generators ?? []).map(({ path, generator }) => ({
    part,
    path: placeOf(part, name, path),
    text: generatorWords(generator),
  }))

function templateNotes({ headers, templates }: HttpResponse): Note[] {
  const text = templates?.isPlain ? 'takes values from the request' : 'is filled from a template'
  const notes = headers
    .filter((_, at) => templates?.inHeaders[at])
    .map(({ name }): Note => ({ part: 'header', path: name, text }))
  return templates?.inBody ? [...notes, { part: 'body', path: '', text }] : notes
}

export const generatorNotes = (response: HttpResponse): Note[] => [
  ...responseParts(response).flatMap(generatedNotes),
  ...templateNotes(response),
]
