import { BudgetError, withBudget } from '../../base/budget.ts'
import { groupBy } from '../../base/groups.ts'
import { LimitError } from '../../base/limits.ts'
import { lacksExample } from '../../contract/generator.ts'
import type { Body, Field, Interaction, Message, MessageContent, Part, Problem } from '../../contract/interaction.ts'
import { exampleOf } from '../../matching/bodies/example.ts'
import { resolveXmlPath, resolveXmlRules } from '../../matching/bodies/xml-paths.ts'
import { headerExample } from '../../matching/header-example.ts'
import { contentTypeFault } from '../../syntax/http/sniff.ts'
import { type Json, objectOf } from '../../syntax/json/value.ts'
import { formatPath, type ValuePath } from '../../syntax/json-path/value-path.ts'
import type { XmlElement } from '../../syntax/xml/tree.ts'
import { auditPath, auditRules, auditValue, POINTS_AT_NOTHING, type Warn } from './rules-on-values.ts'

/** Gives the way to warn about one part, such as `request.body`. */
type Warner = (part: string) => Warn

/** Warnings about rules that cannot work as written. None of them keeps the example itself from matching, bounds apart. */
export function ruleProblems(item: Interaction | Message): Problem[] {
  const problems = new Map<string, Problem>()
  const warner: Warner =
    (part) =>
    (path, { kind, message }) => {
      const place = `${item.place}${part && `.${part}`}${formatPath(path).slice(1)}`.replace(/^\./, '')
      problems.set(`${place} ${message}`, { severity: 'warning', kind, place, message })
    }
  try {
    withBudget(() => ('contents' in item ? auditMessage(item, warner) : auditInteraction(item, warner)))
  } catch (error) {
    if (!(error instanceof BudgetError || error instanceof LimitError)) throw error
    const message = `its examples could not be checked against its rules: ${error.message}`
    warner('')([], { kind: 'not-checked', message })
  }
  return [...problems.values()]
}

function auditInteraction({ request, response }: Interaction, warner: Warner): void {
  if (!request.conditions) auditPath(request.path, warner('request.path'))
  if (request.wholeQuery) auditValue(request.wholeQuery, true, warner('request.query'))
  for (const parameter of request.query) auditValue(parameter, true, named(parameter, warner('request.query')))
  for (const header of request.headers) auditHeader(header, warner('request.headers'))
  auditBody(request.body, warner('request.body'))
  auditValue(response.status, true, warner('response.status'))
  for (const header of response.headers) auditHeader(header, warner('response.headers'))
  auditBody(response.body, warner('response.body'))
}

function auditMessage({ request, contents }: Message, warner: Warner): void {
  const audit = ({ body, metadata }: MessageContent, prefix: string): void => {
    for (const entry of metadata) {
      auditValue(entry, typeof entry.value === 'string', named(entry, warner(`${prefix}metadata`)))
    }
    auditBody(body, warner(`${prefix}contents`))
  }
  if (request) audit(request, 'request.')
  for (const [index, content] of contents.entries()) audit(content, request ? `response[${index}].` : '')
}

const named =
  ({ name }: { readonly name: string }, warn: Warn): Warn =>
  (_, flaw): void =>
    warn([name], flaw)

function auditHeader(header: Field, warn: Warn): void {
  if (header.rules.length === 0 || lacksExample(header)) return
  const { line, items, rulesAreFor } = headerExample(header)
  auditValue({ rules: header.rules, value: rulesAreFor === 'items' ? items : [line] }, true, named(header, warn))
}

function auditBody(body: Body | undefined, warn: Warn): void {
  if (!body || body.rules.length === 0) return
  const example = exampleOf(body)
  const { rules } = body
  if (example.kind === 'json') auditValue({ rules, value: example.json }, false, warn)
  else if (example.kind === 'text') auditValue({ rules, value: example.text }, true, warn)
  else if (example.kind === 'xml') auditXml(body, example.root, warn)
  else if (example.kind === 'form') {
    auditValue({ rules, value: objectOf(example.fields.map(({ name, value }) => [name, value])) }, true, warn)
  } else if (example.kind === 'multipart') {
    const names = new Set(example.parts.map(({ name }) => name))
    for (const { path } of rules) if (typeof path[0] === 'string' && !names.has(path[0])) warn(path, POINTS_AT_NOTHING)
    for (const { name, headers, body: inner } of example.parts) {
      const forContent = inner.rules.filter(({ path }) => !headers.has(String(path[0]).toLowerCase()))
      auditBody({ ...inner, rules: forContent }, (path, flaw) => warn([name, ...path], flaw))
    }
  } else {
    for (const placed of rules) {
      if (example.kind === 'empty' || placed.path.length > 0) warn(placed.path, POINTS_AT_NOTHING)
      else auditRules(placed.rules, placed.path, warn)
    }
    const rule = example.scope.ownRule('contentType')
    const fault = rule && example.kind === 'binary' && contentTypeFault(rule.value, example.bytes, example.bytes)
    if (fault) warn([], { kind: 'example-breaks-rule', message: `its own example ${fault}` })
  }
}

function auditXml({ rules }: Part<unknown>, root: XmlElement, warn: Warn): void {
  for (const { path } of rules) if (!resolveXmlPath(path, root)) warn(path, POINTS_AT_NOTHING)
  const withoutIndexes = (path: ValuePath): ValuePath => path.filter((_, at) => at % 2 === 0)
  auditValue({ rules: resolveXmlRules(rules, root), value: { [root.key]: [asValue(root)] } }, true, (path, flaw) => {
    // Resolving has settled what the paths point at, and an element's bounds are not a count of keys.
    if (flaw !== POINTS_AT_NOTHING && !/\bkeys?,/.test(flaw.message)) warn(withoutIndexes(path), flaw)
  })
}

/** An element in the shape that resolved rule paths describe. */
function asValue({ attributes, children, text }: XmlElement): Json {
  return objectOf([
    ...attributes.map(({ key, value }) => [`@${key}`, value] as const),
    ...[...groupBy(children, ({ key }) => key)].map(([key, group]) => [key, group.map(asValue)] as const),
    ...(text ? [['#text', text] as const] : []),
  ])
}
