// Gathers the rules and generators of a request or a response, each with its place.
import { counted } from '../../../base/words.ts'
import type { PartName } from '../../../contract/comparison.ts'
import type { Condition, RequestTemplate, Subject } from '../../../contract/condition.ts'
import type { HttpRequest, HttpResponse, Part } from '../../../contract/interaction.ts'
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
  const [part, path, lead] = placeOfSubject(subject)
  const values = count === undefined ? '' : `has ${counted(count, 'value')}, and one `
  if (subject.of === 'body' && (check.is === 'jsonPath' || check.is === 'xPath'))
    return { part, path: pathWords(check), text: selectionWords(check) }
  return { part, path, text: lead + values + checkWords(check) }
}

function placeOfSubject(subject: Subject): readonly [part: PartName, path: string, lead: string] {
  switch (subject.of) {
    case 'method':
    case 'path':
      return [subject.of, '', '']
    case 'url':
      return ['path', '', 'with its query ']
    case 'segment':
      return ['path', '', `segment ${subject.index + 1} `]
    case 'queryText':
      return ['query', '', '']
    case 'query':
    case 'header':
      return [subject.of, subject.name, '']
    case 'headerItem':
      return ['header', subject.name, '']
    case 'cookie':
      return ['header', 'Cookie', `${subject.name} `]
    case 'form':
      return ['body', '', `form field ${subject.name} `]
    default:
      return ['body', '', '']
  }
}

export const requestNotes = (request: HttpRequest): Note[] =>
  request.conditions?.map(conditionNote) ?? requestParts(request).flatMap(ruleNotes)

export const responseNotes = (response: HttpResponse): Note[] => responseParts(response).flatMap(ruleNotes)

const generatedNotes = ([part, name, holder]: Located): Note[] =>
  (holder?.generators ?? []).map(({ path, generator }) => ({
    part,
    path: placeOf(part, name, path),
    text: generatorWords(generator),
  }))

function templateNotes({ headers, templates }: HttpResponse): Note[] {
  const varies = (template: RequestTemplate = []): boolean => template.some((piece) => typeof piece !== 'string')
  const text = 'takes values from the request'
  const notes = headers
    .filter((_, at) => templates?.headers[at]?.some(varies))
    .map(({ name }): Note => ({ part: 'header', path: name, text }))
  return varies(templates?.body) ? [...notes, { part: 'body', path: '', text }] : notes
}

export const generatorNotes = (response: HttpResponse): Note[] => [
  ...responseParts(response).flatMap(generatedNotes),
  ...templateNotes(response),
]
