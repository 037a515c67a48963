// What a Spring Cloud Contract or WireMock stub asks of a request, in plain words.

import { counted, cut } from '../../../base/words.ts'
import type { Check, Condition, Filter, JsonPath, JsonStep, Subject } from '../../../contract/condition.ts'
import type { Rule } from '../../../contract/rule.ts'
import { withoutFlag } from '../../../matching/conditions/difference.ts'
import { type Json, stringifyJson } from '../../../syntax/json/value.ts'
import { formatJsonPath } from '../../../syntax/json-path/select.ts'
import type { Note } from './notes.ts'
import { ruleWords } from './words.ts'

const COMPARISONS = { '==': 'is', '<': 'is less than', '<=': 'is at most', '>': 'is more than', '>=': 'is at least' }

export function conditionNote({ subject, check, count }: Condition): Note {
  const [part, path, lead] = placeOf(subject)
  const values = count === undefined ? '' : `has ${counted(count, 'value')}, and one `
  if (subject.of === 'body' && (check.is === 'jsonPath' || check.is === 'xPath'))
    return { part, path: pathWords(check), text: selectionWords(check) }
  return { part, path, text: lead + values + checkWords(check) }
}

function placeOf(subject: Subject): readonly [part: Note['part'], path: string, lead: string] {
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

const shown = (value: Json): string => cut(stringifyJson(value))

const valueWords = (rule: Rule, example: Json | undefined): string =>
  rule.match === 'equality' && example !== undefined ? `is ${shown(example)}` : withoutFlag(ruleWords(rule))

const NEGATIONS: Readonly<Record<string, string>> = {
  is: 'is not',
  matches: 'does not match',
  includes: 'does not include',
}

/** Only a single claim can be negated in place. */
function negated(words: string, isSingle: boolean): string {
  const [verb = ''] = words.split(' ')
  return isSingle && Object.hasOwn(NEGATIONS, verb)
    ? NEGATIONS[verb] + words.slice(verb.length)
    : `fails this: (${words})`
}

function joined<Item>(how: 'and' | 'or', items: readonly Item[], wordsOf: (item: Item) => string): string {
  return items.length > 1 ? `(${items.map(wordsOf).join(`, ${how} `)})` : items.map(wordsOf).join('')
}

function checkWords(check: Check): string {
  switch (check.is) {
    case 'rule':
      return valueWords(check.rule, check.example)
    case 'absent':
      return 'is absent'
    case 'not':
      return check.check.is === 'absent' ? 'is present' : negated(checkWords(check.check), check.check.is === 'rule')
    case 'and':
    case 'or':
      return joined(check.is, check.checks, checkWords) || (check.is === 'and' ? 'may be anything' : 'cannot match')
    case 'json':
      return `equals the JSON ${shown(check.json)}${check.extraElements ? ', with extras allowed' : ''}${check.anyOrder ? ', with arrays in any order' : ''}`
    case 'xml':
      return `equals the XML ${cut(check.text)}`
    case 'bytes':
      return `equals the stub's ${counted(check.bytes.length, 'byte')}`
    case 'jsonPath':
    case 'xPath':
      return `at ${pathWords(check)} ${selectionWords(check)}`
    case 'somePart':
    case 'everyPart':
      return `has ${check.is === 'somePart' ? 'a part' : 'only parts'} whose ${check.conditions.map(partWords).join(', and whose ')}`
    default:
      return `passes the check "${(check as Check).is}"`
  }
}

function partWords({ subject, check }: Condition): string {
  const noun =
    'name' in subject
      ? subject.name
      : subject.of === 'partName'
        ? 'name'
        : subject.of === 'fileName'
          ? 'file name'
          : 'content'
  return `${noun} ${checkWords(check)}`
}

type Selection = Extract<Check, { is: 'jsonPath' | 'xPath' }>

const pathWords = (check: Selection): string => (check.is === 'xPath' ? check.path.source : formatJsonPath(check.path))

function filterIn(step: JsonStep): Filter[] {
  if (typeof step !== 'object' || step.op === 'descend' || step.op === 'size') return []
  return [step.op === 'itself' ? step.filter : step]
}

function selectionWords(selection: Selection): string {
  const filters = selection.is === 'jsonPath' ? selection.path.flatMap(filterIn) : []
  const where = filters
    .flatMap((filter) => (filter.op === 'and' ? filter.filters : filter))
    .map(filterWords)
    .join(', and ')
  const lead = pathWords(selection) === '$' ? 'is such that' : 'has a value where'
  if (!selection.check) return where ? `${lead} ${where}` : 'is present'
  return checkWords(selection.check) + (where && `, where ${where}`)
}

const operandWords = (path: JsonPath): string => (path.length ? formatJsonPath(path).replace(/^\$\.?/, '') : 'it')

function filterWords(filter: Filter): string {
  switch (filter.op) {
    case 'and':
    case 'or':
      return joined(filter.op, filter.filters, filterWords)
    case 'not':
      return `it is false that ${filterWords(filter.filter)}`
    case 'exists':
      return `${operandWords(filter.path)} is present`
    case 'rule':
      return `${operandWords(filter.path)} ${valueWords(filter.rule, filter.example)}`
    default:
      return `${operandWords(filter.path)} ${COMPARISONS[filter.op]} ${shown(filter.value)}`
  }
}
