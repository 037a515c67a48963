// What an operation takes, for people.
import { cut } from '../../../base/words.ts'
import type { RequestSchema } from '../../../contract/operation.ts'
import { fillPath } from '../../../syntax/http/path-template.ts'
import { isArray, textOf } from '../../../syntax/json/value.ts'
import { resolved, type Schema } from '../../../syntax/json-schema/schema.ts'
import { at, membersOf, textAt, textsOf, valueAt } from '../document.ts'
import type { Credential } from './credentials.ts'
import type { Inputs } from './inputs.ts'

type Rule = RequestSchema['rules'][number]

const KEYWORDS = ['format', 'enum', 'pattern', 'minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems']
const MOST_FIELDS = 100

export function rulesOf({ paths, parameters, credentials, media, needsBody }: Inputs): Rule[] {
  const templates = paths.map((template) => fillPath(template, (name) => `{${name}}`))
  const ways = credentials.map((list) => list.map(credentialWords).join(' and ') || 'nothing')
  const types = media.map(({ type }) => type).join(' or ')
  const schema = media[0]?.schema && resolved(media[0].schema)
  const required = textsOf(at(schema, 'required'))
  return [
    { part: 'path', path: '', text: `is ${templates.join(' or ')}` },
    ...parameters.map(({ location, name, isRequired, schema }): Rule => {
      const text = fieldWords(isRequired, schema)
      return location === 'cookie'
        ? { part: 'header', path: 'Cookie', text: `${name} ${text}` }
        : { part: location, path: name, text }
    }),
    ...(ways.length ? [{ part: 'header', path: '', text: `credentials are ${ways.join(', or ')}` } as const] : []),
    ...(types ? [{ part: 'body', path: '', text: `${need(needsBody)}, as ${types}` } as const] : []),
    ...membersOf(at(schema, 'properties'))
      .slice(0, MOST_FIELDS)
      .filter(([, field]) => valueAt(resolved(field), 'readOnly') !== true)
      .map(
        ([name, field]): Rule => ({
          part: 'body',
          path: `$.${name}`,
          text: fieldWords(required.includes(name), field),
        }),
      ),
  ]
}

const need = (isRequired: boolean): string => (isRequired ? 'is required' : 'is optional')

const credentialWords = ({ location, name, scheme }: Credential): string =>
  scheme ? `${name}: ${scheme} …` : `the ${location === 'query' ? 'parameter' : location} ${name}`

function fieldWords(isRequired: boolean, written: Schema): string {
  const schema = resolved(written)
  const type = valueAt(schema, 'type')
  const name = textAt(written, '$ref')?.replace(/^.*\//s, '')
  const bounds = KEYWORDS.flatMap((key) => {
    const value = valueAt(schema, key)
    return value === undefined ? [] : `${key} ${cut(isArray(value) ? value.map(textOf).join(' | ') : textOf(value))}`
  })
  const facts = [isArray(type) ? type.map(textOf).join(' or ') : type, name, ...bounds].filter(Boolean)
  return facts.length ? `${need(isRequired)}: ${facts.join(', ')}` : need(isRequired)
}
