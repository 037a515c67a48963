// What a Spring Cloud Contract or WireMock stub asks of a request, in plain words.

import { counted, cut } from '../../../base/words.ts'
import type { Check, Condition, Subject } from '../../../contract/condition.ts'
import type { Rule } from '../../../contract/rule.ts'
import { ORDERS, withoutFlag } from '../../../matching/conditions/difference.ts'
import { shown } from '../../../matching/describe-difference.ts'
import type { Json } from '../../../syntax/json/value.ts'
import { formatJsonPath, formatRelation } from '../../../syntax/json-path/select.ts'
import { type Filter, filterOf, type JsonPath } from '../../../syntax/json-path/syntax.ts'
import { ruleWords } from './words.ts'

const valueWords = (rule: Rule, example?: Json): string =>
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

export function checkWords(check: Check): string {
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
  }
}

const PART_NOUNS: Partial<Record<Subject['of'], string>> = { partName: 'name', fileName: 'file name' }

function partWords({ subject, check }: Condition): string {
  const noun = 'name' in subject ? subject.name : (PART_NOUNS[subject.of] ?? 'content')
  return `${noun} ${checkWords(check)}`
}

type Selection = Extract<Check, { is: 'jsonPath' | 'xPath' }>

export const pathWords = (check: Selection): string =>
  check.is === 'xPath' ? check.path.source : formatJsonPath(check.path)

export function selectionWords(selection: Selection): string {
  const filters = selection.is === 'jsonPath' ? selection.path.flatMap((step) => filterOf(step) ?? []) : []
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
    case '=~':
      return `${operandWords(filter.path)} ${valueWords({ match: 'regex', regex: filter.regex })}`
    case 'relation':
      return `${operandWords(filter.path)} ${formatRelation(filter)}`
    case 'sameType':
      return `${operandWords(filter.path)} ${ruleWords({ match: 'type' })}`
    case '==':
      return `${operandWords(filter.path)} is ${shown(filter.value)}`
    default:
      return `${operandWords(filter.path)} is ${ORDERS[filter.op]} ${shown(filter.value)}`
  }
}
