// Finds what would go wrong in a template before any request comes, and leaves its stub out.
import { cut } from '../../base/words.ts'
import { HELPERS } from '../../responding/handlebars/helpers.ts'
import { parseLoosePath } from '../../responding/handlebars/json.ts'
import { isRequestMember } from '../../responding/handlebars/request-model.ts'
import { SOAP_BODY } from '../../responding/handlebars/xml.ts'
import { type Call, type Expression, hasArguments, type Program, stringIn } from '../../syntax/handlebars/tree.ts'
import type { Place } from '../place.ts'
import { expression, validRegex, xPathIn } from './languages.ts'

/** Helpers whose block has a context of its own, in which any name may be a member. */
const NEW_CONTEXT = ['each', 'with', 'arrayJoin']
/** The position of the parameter that names a helper's variable. */
const VARIABLE_AT = new Map([
  ['assign', 0],
  ['formData', 1],
  ['regexExtract', 2],
])

interface Use {
  readonly call: Call
  readonly isInOwnContext: boolean
}

export function checkTemplate(program: Program, place: Place): void {
  const uses = usesIn(program, false)
  const names = uses.flatMap(({ call }) => [...variablesOf(call), ...ownersOf(call)])
  const known = new Set(['request', 'parameters', '@root', ...names])
  for (const { call, isInOwnContext } of uses) {
    const { source, steps, isLocal } = call.name
    if (isHelper(call)) checkArguments(call, place)
    // A bare name that nothing sets would be empty, but is more likely to be the helper of some extension.
    else if (
      hasArguments(call) ||
      (!isInOwnContext && !isLocal && steps.length === 1 && !known.has(steps[0] as string))
    )
      place.unsupported(`the template helper {{${cut(source)}}}`)
    if (source === 'request' || source === 'request.headers') place.unsupported(`the template value {{${source}}}`)
    for (const one of [call.name, ...call.params, ...call.hash.values()]) checkRequestValue(one, place)
  }
}

const isHelper = ({ name }: Call): boolean => Object.hasOwn(HELPERS, name.source)

function usesIn(program: Program, isInOwnContext: boolean): Use[] {
  const within = (call: Call): Use[] => [
    { call, isInOwnContext },
    ...[...call.params, ...call.hash.values()].flatMap((one) => (one.kind === 'call' ? within(one) : [])),
  ]
  return program.flatMap((node) => {
    if (typeof node === 'string') return []
    if (node.kind === 'call') return within(node)
    const opensContext = !isHelper(node.call) || NEW_CONTEXT.includes(node.call.name.source)
    const inside = usesIn(node.body, isInOwnContext || opensContext)
    return [...within(node.call), ...inside, ...usesIn(node.inverse, isInOwnContext)]
  })
}

function variablesOf({ name, params, hash }: Call): string[] {
  const at = name.source === 'parseJson' ? params.length - 1 : VARIABLE_AT.get(name.source)
  const variable = stringIn(at === undefined ? hash.get('assign') : params[at])
  return variable === undefined ? [] : [variable]
}

/** A name whose members are read, as in `{{order.id}}`, is data and no helper, even if nothing sets it. */
const ownersOf = ({ name: { steps } }: Call): readonly string[] => (steps.length > 1 ? steps.slice(0, 1) : [])

function checkArguments({ name: { source: helper }, params }: Call, place: Place): void {
  const text = stringIn(params[1])
  if (text === undefined) return
  if (helper === 'jsonPath' || helper === 'jsonpath') expression(place, () => parseLoosePath(text))
  if (helper === 'xPath' || helper === 'soapXPath') xPathIn(helper === 'xPath' ? text : SOAP_BODY + text, place)
  if (helper === 'regexExtract' || helper === 'matches') validRegex(text, place)
}

function checkRequestValue(one: Expression, place: Place): void {
  if (one.kind !== 'path' || one.isLocal || one.steps[0] !== 'request') return
  const member = one.steps[one.steps[1] === 'requestLine' ? 2 : 1]
  if (member !== undefined && !isRequestMember(member)) place.unsupported(`the template value {{${cut(one.source)}}}`)
}
