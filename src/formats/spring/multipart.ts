import { utf8Bytes, utf8Text } from '../../base/bytes.ts'
import type { Check, Condition, Subject } from '../../contract/condition.ts'
import { entriesOf, type Json } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { ABSENT, equalTo, matching, not } from '../stubs/checks.ts'
import type { Files } from '../stubs/origin.ts'
import { dispositionOf, type FormPart, fieldOf } from '../stubs/parts.ts'
import { type Given, itemsIn, objectIn, optionalText, textIn } from '../stubs/values.ts'
import { type KeyedMatcher, readKeyed, regexFor, VALUE_KEYS } from './matchers.ts'
import { regexIn } from './regexes.ts'

/** A part of the example, and the check that a request has one like it. */
export interface CheckedPart extends FormPart {
  readonly check: Check
}

const FILE_KEYS = [
  ...['paramName', 'fileName', 'fileContent', 'fileContentAsBytes', 'fileContentFromFileAsBytes', 'contentType'],
  ...['fileNameCommand', 'fileContentCommand', 'contentTypeCommand'],
]

/** `place` is the request's. */
export function readMultipart(value: Given, given: Given, files: Files, place: Place): CheckedPart[] {
  const [at, matchersAt] = [place.at('multipart'), place.at('matchers').at('multipart')]
  const raw = objectIn(value, at, ['params', 'named'])
  const matchers = objectIn(given, matchersAt, ['params', 'named'])
  const forFields = readKeyed(matchers.params, matchersAt.at('params'))
  const forFiles = readKeyed(matchers.named, matchersAt.at('named'), FILE_KEYS, 'paramName')
  const fields = entriesOf(objectIn(raw.params, at.at('params'))).map(([name, example]): CheckedPart => {
    const text = textIn(example, at.at('params').at(name))
    const regex = regexFor(name, forFields)
    const content = regex === undefined ? exactly(utf8Bytes(text)) : matching(regex, matchersAt)
    const conditions = [on('partName', equalTo(name)), on('fileName', ABSENT), on('body', content)]
    return { headers: [dispositionOf(name, undefined)], bytes: utf8Bytes(text), check: { is: 'somePart', conditions } }
  })
  return [...fields, ...itemsIn(raw.named, at.at('named')).map(([item, own]) => readFile(item, forFiles, files, own))]
}

const on = (of: 'partName' | 'fileName' | 'body', check: Check): Condition => ({ subject: { of }, check })

function exactly(bytes: Uint8Array): Check {
  if (!bytes.length) return ABSENT
  return utf8Text(bytes).includes('\uFFFD') ? { is: 'bytes', bytes } : equalTo(utf8Text(bytes))
}

function readFile(value: Json, matchers: readonly KeyedMatcher[], files: Files, place: Place): CheckedPart {
  const raw = objectIn(value, place, FILE_KEYS)
  const text = (key: string): string | undefined => optionalText(raw[key], place.at(key))
  const name = textIn(raw.paramName, place.at('paramName'))
  const matcher = matchers.find(({ key }) => key === name)
  const checkFor = (key: string, example: Check | undefined): Check | undefined => {
    const at = (matcher?.place ?? place).at(key)
    const regex = regexIn(objectIn(matcher?.raw[key], at, VALUE_KEYS), 'regex', at)
    if (regex !== undefined) return matching(regex, at)
    return (
      example ?? (raw[`${key}Command`] == null ? undefined : place.unsupported(`"${key}Command" without a matcher`))
    )
  }
  const [fileName, contentType, source] = [text('fileName'), text('contentType'), text('fileContentFromFileAsBytes')]
  const inline = text('fileContent') ?? text('fileContentAsBytes')
  const bytes = inline === undefined ? (source === undefined ? undefined : files(source, place)) : utf8Bytes(inline)
  const checks: [Subject, Check | undefined][] = [
    [{ of: 'partName' }, equalTo(name)],
    [{ of: 'fileName' }, checkFor('fileName', fileName === undefined ? undefined : equalTo(fileName)) ?? not(ABSENT)],
    [{ of: 'header', name: 'Content-Type' }, checkFor('contentType', contentType ? equalTo(contentType) : undefined)],
    [{ of: 'body' }, checkFor('fileContent', bytes && exactly(bytes))],
  ]
  return {
    headers: [
      dispositionOf(name, fileName ?? 'file'),
      ...(contentType ? [fieldOf('Content-Type', [contentType])] : []),
    ],
    bytes: bytes ?? utf8Bytes('content'),
    check: { is: 'somePart', conditions: checks.flatMap(([subject, check]) => (check ? [{ subject, check }] : [])) },
  }
}
