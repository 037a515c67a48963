// Rules and generators in plain words. Each text continues a sentence that starts with the place.

import { counted } from '../../../base/words.ts'
import type { Generator } from '../../../contract/generator.ts'
import type { PlacedRules, Rule, StatusClass, Variant } from '../../../contract/rule.ts'
import { MOMENTS, STATUSES } from '../../../matching/rules.ts'
import { formatPath } from '../../../syntax/json-path/value-path.ts'

export const placedWords = ({ rules, combine }: PlacedRules): string =>
  rules.map(ruleWords).join(combine === 'OR' ? ', or ' : ', and ')

export function ruleWords(rule: Rule): string {
  switch (rule.match) {
    case 'equality':
      return 'equals the example'
    case 'type':
      return `has the type of the example${sizeWords(rule.min, rule.max)}`
    case 'ignoreOrder': {
      const others = (rule.min ?? rule.max) === undefined ? '' : ' and among others'
      return `has the items of the example, in any order${others}${sizeWords(rule.min, rule.max)}`
    }
    case 'regex':
      return `matches the regex ${rule.regex}`
    case 'include':
      return `includes ${JSON.stringify(rule.value)}`
    case 'integer':
      return 'is an integer'
    case 'decimal':
      return 'is a decimal number'
    case 'number':
      return 'is a number'
    case 'boolean':
      return 'is true or false'
    case 'null':
      return 'is null'
    case 'notEmpty':
      return 'is not empty'
    case 'semver':
      return 'is a semantic version'
    case 'date':
    case 'time':
    case 'datetime':
      return `is a ${MOMENTS[rule.match]} in ${formatWords(rule.format)}`
    case 'contentType':
      return `holds content of the type ${rule.value}`
    case 'statusCode':
      return `is ${statusWords(rule.status)}`
    case 'values':
      return 'has any keys, with values like those of the example'
    case 'eachKey':
    case 'eachValue': {
      const each = rule.rules.map(ruleWords).join(' and ') || 'may be anything'
      return `has any ${rule.match === 'eachKey' ? 'keys' : 'values'}, each of which ${each}`
    }
    case 'arrayContains':
      return `contains, in any order, ${rule.variants.map(variantWords).join(' and ')}`
    default:
      return `follows the rule "${(rule as Rule).match}"`
  }
}

const formatWords = (format: string | undefined): string => (format ? `the format ${format}` : 'ISO 8601 format')

function statusWords(status: StatusClass | readonly number[]): string {
  if (typeof status !== 'string') return `one of ${status.join(', ')}`
  if (status === 'nonError') return 'below 400'
  return status === 'error' ? '400 or above' : `from ${STATUSES[status].join(' to ')}`
}

function sizeWords(min: number | undefined, max: number | undefined): string {
  if (max === undefined) return min ? `, with at least ${counted(min, 'item')}` : ''
  return `, with ${min === max ? '' : min ? `${min} to ` : 'at most '}${counted(max, 'item')}`
}

function variantWords({ index, rules }: Variant): string {
  const inner = rules.map((placed) => `${formatPath(placed.path)} ${placedWords(placed)}`)
  return `an item like the example's [${index}]${inner.length ? ` (${inner.join('; ')})` : ''}`
}

export function generatorWords(generator: Generator): string {
  switch (generator.type) {
    case 'RandomInt':
      return `is a random integer from ${generator.min} to ${generator.max}`
    case 'RandomDecimal':
      return `is a random decimal number of ${counted(generator.digits, 'digit')}`
    case 'RandomHexadecimal':
      return `is a random hexadecimal number of ${counted(generator.digits, 'digit')}`
    case 'RandomString':
      return `is a random text of ${counted(generator.size, 'character')}`
    case 'RandomBoolean':
      return 'is true or false at random'
    case 'Regex':
      return `is a random text that matches the regex ${generator.regex}`
    case 'Uuid':
      return 'is a random UUID'
    case 'Date':
    case 'Time':
    case 'DateTime': {
      const moment = generator.type === 'DateTime' ? 'date and time' : generator.type.toLowerCase()
      const which = generator.expression ? `the ${moment} "${generator.expression}"` : `the current ${moment}`
      return `is ${which} in ${formatWords(generator.format)}`
    }
    case 'ProviderState':
      return `is filled from the provider state's parameters as ${generator.expression}`
    case 'MockServerURL':
      return "is the example's URL on this mock"
    default:
      return `is made by the generator "${(generator as Generator).type}"`
  }
}
