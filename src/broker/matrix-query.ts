// From the query strings of /matrix and /can-i-deploy to a question.

import { invalid } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { Choice } from '../ledger/verdict/selection.ts'
import type { Question } from '../ledger/verdict/verdict.ts'
import { parseQuery } from '../syntax/http/url.ts'

type Fields = Map<string, string>

const MOST_SELECTORS = 50
const CHOOSING = ['latest', 'tag', 'branch', 'mainBranch', 'environment']
const KEYS: Readonly<Record<string, readonly string[]>> = {
  q: ['pacticipant', 'version', ...CHOOSING],
  ignore: ['pacticipant', 'version'],
}
/** Each of these would let a Pact Broker leave rows out before it decides. */
const WITHOUT_EFFECT = ['latestby', 'limit', 'success', 'success[]']
const DROPPED =
  'Write --version VERSION, with a space and straight after --pacticipant NAME: otherwise the client drops it.'

function pairsIn(search: string): [string, string][] {
  return search
    .split('&')
    .flatMap((pair) => Array.from(parseQuery(pair), ([name, [value = '']]): [string, string] => [name, value]))
    .filter(([name]) => !WITHOUT_EFFECT.includes(name))
}

/** An empty value is usually a variable that was not set, and would choose nothing to check. */
function put(fields: Fields, allowed: readonly string[], key: string, value: string): void {
  if (!allowed.includes(key)) throw invalid(`The query cannot take ${quoted(key)}.`)
  if (fields.has(key)) throw invalid(`The query has ${quoted(key)} twice.`)
  if (!value.trim()) throw invalid(`The query's ${quoted(key)} is empty.`)
  fields.set(key, value)
}

function isSet(fields: Fields, key: string): boolean {
  const value = fields.get(key) ?? 'false'
  if (value !== 'true' && value !== 'false') throw invalid(`${quoted(key)} must be true or false.`)
  return value === 'true'
}

function choiceIn(fields: Fields): Choice | undefined {
  const isLatest = isSet(fields, 'latest')
  const given = ['tag', 'branch', 'environment'].filter((key) => fields.has(key))
  const [by, other] = isSet(fields, 'mainBranch') ? ['mainBranch', ...given] : given
  if (other) throw invalid(`Give only one of ${quoted(by ?? '')} and ${quoted(other)}.`)
  if (by === undefined) return isLatest ? { by: 'newest' } : undefined
  if (by === 'mainBranch') return { by }
  const name = fields.get(by) ?? ''
  if (by === 'tag') return { by: isLatest ? 'tag' : 'allTagged', name }
  if (by === 'branch') return { by, name }
  if (isLatest) throw invalid('Give only one of "latest" and "environment".')
  return { by: 'environment', name }
}

function applicationIn(fields: Fields): string {
  const name = fields.get('pacticipant')
  if (name === undefined) throw invalid('Each selector needs a pacticipant.')
  return name
}

function subjectOf(fields: Fields): Question['subjects'][number] {
  const application = applicationIn(fields)
  const number = fields.get('version')
  if (number !== undefined && isSet(fields, 'latest')) throw invalid('Give only one of "version" and "latest".')
  const choice: Choice | undefined = number === undefined ? choiceIn(fields) : { by: 'number', name: number }
  if (choice) return { application, choice }
  throw invalid(`No version of ${quoted(application)} was named. ${DROPPED}`)
}

/** Some gateways group a query by key. Which version belongs to which pacticipant is then lost. */
function refuseRegrouped(pairs: readonly [string, string][]): void {
  const isName = (at: number): boolean => pairs[at]?.[0] === 'q[][pacticipant]'
  if (!pairs.some((_, at) => isName(at) && isName(at + 1))) return
  throw invalid(
    `Two pacticipants follow each other without a version. ${DROPPED} If you did, a gateway has reordered the query: ask about one pacticipant and an environment.`,
  )
}

/** As in Rack, a key that the current selector has already begins the next one. */
export function readMatrixQuery(search: string): Question {
  const lists: Record<string, Fields[]> = { q: [], ignore: [] }
  const options: Fields = new Map()
  const pairs = pairsIn(search)
  refuseRegrouped(pairs)
  for (const [name, value] of pairs) {
    const [, listName = '', key = ''] = /^(q|ignore)\[\]\[?(\w+)\]?$/.exec(name) ?? []
    const list = lists[listName]
    if (list && (list.at(-1)?.has(key) ?? true)) list.push(new Map())
    if (list && list.length > MOST_SELECTORS) throw invalid(`A query takes at most ${MOST_SELECTORS} selectors.`)
    if (list) put(list.at(-1) as Fields, KEYS[listName] ?? [], key, value)
    else put(options, CHOOSING, name, value)
  }
  return {
    subjects: (lists.q ?? []).map(subjectOf),
    destination: choiceIn(options),
    ignored: lists.ignore?.map((fields) => ({ application: applicationIn(fields), number: fields.get('version') })),
  }
}

export function readCanIDeployQuery(search: string): Question {
  const fields: Fields = new Map()
  const ignored: { application: string }[] = []
  for (const [name, value] of pairsIn(search)) {
    if (name === 'ignore[]') ignored.push({ application: value })
    else put(fields, ['pacticipant', 'version', 'environment', 'to'], name, value)
  }
  const [application, number, environment, tag] = ['pacticipant', 'version', 'environment', 'to'].map((key) =>
    fields.get(key),
  )
  if (!application || !number || !environment === !tag) {
    throw invalid('Give "pacticipant", "version", and one of "environment" and "to".')
  }
  const destination: Choice = tag ? { by: 'tag', name: tag } : { by: 'environment', name: environment ?? '' }
  return { subjects: [{ application, choice: { by: 'number', name: number } }], destination, ignored }
}
