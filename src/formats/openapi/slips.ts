// Warnings about what a document says and the mock ignores, such as `required: "yes"`.
import { cut, quoted } from '../../base/words.ts'
import type { Problem } from '../../contract/interaction.ts'
import { isArray, isNumber, isObject, type Json, stringifyJson } from '../../syntax/json/value.ts'
import { regexOf } from '../../syntax/json-schema/pattern.ts'
import { follow, resolved, scopeOf } from '../../syntax/json-schema/schema.ts'
import { type Document, itemsOf, membersOf, NAMING, NOT_FOLLOWED, type Node } from './document.ts'
import { isUnderstood } from './requests/credentials.ts'

const FLAGS = /^(?:nullable|x-nullable|readOnly|writeOnly|uniqueItems|explode|allowEmptyValue)$/
const BOUNDS = /^(?:(?:min|max)(?:imum|Length|Items|Properties)|multipleOf)$/
const TYPES = /^(?:string|number|integer|boolean|array|object|null|file)$/
/** Their members are no keywords. */
const NOT_WALKED = /^(?:discriminator|servers|security|xml|dependentRequired|dependencies)$/

export const slip = (place: string, message: string): Problem => ({
  severity: 'warning',
  kind: 'ignored-keyword',
  place,
  message,
})

/** In all that the operations lead to. What is reached by a reference has that as the start of its place. */
export function slipsIn(document: Document): Problem[] {
  const found: Problem[] = []
  const seen = new Set<Json>()
  const due: [Node, string, string][] = []

  function visitMember(key: string, member: Node, place: string, outerKey: string): void {
    const fault = faultIn(key, member, outerKey, document)
    if (fault) found.push(slip(place, fault))
    if (typeof member.json === 'object' && !NOT_FOLLOWED.test(key) && !NOT_WALKED.test(key)) {
      if (!NAMING.test(key) && key !== 'responses') due.push([member, place, key])
      else for (const [name, named] of membersOf(member)) due.push([named, `${place}.${name}`, key])
    }
  }

  for (const [key, member] of membersOf(document.root)) {
    if (/^(?:paths|security|servers|basePath)$/.test(key)) visitMember(key, member, key, '')
  }
  // The list grows while it is walked.
  for (const [node, place, outerKey] of due) {
    const { json } = node
    if (seen.has(json)) continue
    seen.add(json)
    for (const [index, item] of itemsOf(node).entries()) due.push([item, `${place}[${index}]`, outerKey])
    for (const [key, member] of membersOf(node)) visitMember(key, member, `${place}.${key}`, outerKey)
    const reference = isObject(json) && typeof json.$ref === 'string' ? json.$ref : ''
    const target = reference && follow(reference, scopeOf(node))
    if (target) due.push([target, placeOf(reference), outerKey === 'responses' ? outerKey : ''])
  }
  return found
}

/** `components.schemas.Pet` for a pointer into the same file. */
const placeOf = (reference: string): string =>
  reference.startsWith('#/') ? reference.slice(2).replaceAll('/', '.') : reference

function faultIn(key: string, member: Node, outerKey: string, document: Document): string | undefined {
  const { json } = member
  if (isOfOtherVersion(key, outerKey, document)) {
    return `has no meaning here in ${document.isSwagger ? 'Swagger 2' : 'OpenAPI 3'}, so it is ignored`
  }
  if ((key === 'security' || key === 'servers') && !resolved(member)) return 'leads nowhere, so it is ignored'
  if (key === 'security') return securityFault(resolved(member), document)
  if (json === null || isObject(json)) return undefined
  const ignored = (due: string): string => `is ${cut(stringifyJson(json))} and not ${due}, so it is ignored`
  if (key === 'required' && outerKey === 'properties' && json === true) {
    return "is ignored here; name the field in its object's list of required fields"
  }
  if (key === 'required' && typeof json !== 'boolean' && !isArray(json)) return ignored('true, false or a list')
  if (FLAGS.test(key) && typeof json !== 'boolean') return ignored('true or false')
  if (BOUNDS.test(key) && !isNumber(json)) return ignored('a number')
  if (key === 'enum' && !isArray(json)) return ignored('a list')
  if (key === 'type' && typeof json === 'string' && !TYPES.test(json)) return ignored('a type of JSON Schema')
  if (key === 'pattern' && typeof json === 'string' && !regexOf(json)) {
    return 'does not compile, so no value of a request passes it'
  }
  return undefined
}

function isOfOtherVersion(key: string, outerKey: string, { isSwagger }: Document): boolean {
  if (outerKey === 'responses') return (isSwagger ? /^(?:content|example)$/ : /^(?:schema|examples?)$/).test(key)
  return isSwagger ? key === 'requestBody' || key === 'servers' : key === 'basePath'
}

function securityFault(security: Node | undefined, document: Document): string | undefined {
  const names = itemsOf(security).flatMap((requirement) => membersOf(requirement).map(([name]) => name))
  const unknown = names.find((name) => !isUnderstood(name, document))
  return unknown && `the scheme ${quoted(unknown)} is missing or cannot be read, so its credentials are not checked`
}
