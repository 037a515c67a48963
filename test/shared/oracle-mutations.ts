// An interaction's own request, and seeded variations of it.
import { latin1Bytes, latin1Text, utf8Bytes } from '../../src/base/bytes.ts'
import { encodePath, formatQuery } from '../../src/syntax/http/url.ts'
import { entriesOf, isArray, isNumber, isObject, objectOf, stringifyJson } from '../../src/syntax/json/value.ts'

/** A source of choices that depends only on its seed. */
export function chooser(seed) {
  let state = seed
  return (items) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return items[Math.floor((state / 2 ** 32) * items.length)]
  }
}

export function draftOf({ method, path, query, headers, body }) {
  const lines = headers
    .filter(({ name }) => !/^(content-length|transfer-encoding|connection)$/i.test(name))
    .map(({ name, value }) => [name.toLowerCase(), [value.join(', ').replace(/\s*\n\s*/g, ' ')]])
  if (body?.contentType && !lines.some(([name]) => name === 'content-type')) {
    lines.push(['content-type', [body.contentType]])
  }
  const content = body?.value ?? {}
  const bytes = content.bytes ?? utf8Bytes(content.text ?? '')
  const parameters = query.map(({ name, value }) => [name, value])
  return { method, path: path.value, query: parameters, headers: lines, json: content.json, text: latin1Text(bytes) }
}

export const wireOf = ({ method, path, query, headers, json, text }) => ({
  method,
  url: encodePath(path) + (query.length ? `?${formatQuery(query)}` : ''),
  headers: Object.fromEntries(headers.map(([name, values]) => [name, values.join(', ')])),
  body: json === undefined ? latin1Bytes(text) : utf8Bytes(stringifyJson(json)),
})

/** Replaces one digit by a digit or one letter by a letter, which many rules allow. */
function nudged(text, pick) {
  const at = pick([...text.matchAll(/[\da-z]/gi)])?.index
  if (at === undefined) return `${text}a`
  const alphabet = /\d/.test(text[at]) ? '0123456789' : /[a-z]/.test(text[at]) ? 'abcdefx' : 'ABCDEFX'
  return text.slice(0, at) + pick([...alphabet.replace(text[at], '')]) + text.slice(at + 1)
}

const changedText = (text, pick) =>
  pick([nudged(text, pick), nudged(text, pick), nudged(text, pick), `${text}!`, text.slice(0, -1), 'other', '7', ''])

function changedJson(value, pick) {
  const members = isArray(value) ? [...value.entries()] : isObject(value) ? entriesOf(value) : undefined
  if (!members) {
    const alike = typeof value === 'string' ? changedText(value, pick) : isNumber(value) ? pick([3, 41, 2.5]) : !value
    return pick([alike, alike, alike, alike, null, 'text', 12, true, [], { a: 1 }])
  }
  const rebuilt = (list) => (isArray(value) ? list.map(([, item]) => item) : objectOf(list))
  const chosen = pick(members)
  if (chosen && pick([true, true, true, false])) {
    return rebuilt(members.map((one) => (one === chosen ? [one[0], changedJson(one[1], pick)] : one)))
  }
  return pick([
    rebuilt(members.filter((one) => one !== chosen)),
    rebuilt([...members, ['extra', chosen?.[1] ?? 1]]),
    rebuilt([...members, ['extra', changedJson(chosen?.[1] ?? 1, pick)]]),
    rebuilt(members.toReversed()),
    pick([rebuilt([]), null, 'text']),
  ])
}

function changedFields(fields, pick) {
  const chosen = pick(fields)
  const added = [...fields, ['x-extra', ['1']]]
  if (!chosen) return added
  const withValues = (values) => fields.map((one) => (one === chosen ? [one[0], values] : one))
  const changed = withValues(chosen[1].with(-1, changedText(chosen[1].at(-1), pick)))
  const repeated = withValues([...chosen[1], chosen[1][0]])
  return pick([changed, changed, changed, repeated, added, fields.filter((one) => one !== chosen), fields.toReversed()])
}

/** The draft with one part changed, and the name of that part. */
export function mutated(draft, pick) {
  const hasBody = draft.json !== undefined || draft.text !== ''
  const parts = ['path', 'query', 'header', ...(draft.query.length ? ['query', 'query'] : [])]
  const part = pick([...parts, ...Array(hasBody ? 12 : 0).fill('body')])
  const change = {
    path: () => ({ path: pick([nudged(draft.path, pick), nudged(draft.path, pick), `${draft.path}/x`]) }),
    query: () => ({ query: changedFields(draft.query, pick) }),
    header: () => ({ headers: changedFields(draft.headers, pick) }),
    body: () =>
      draft.json === undefined ? { text: changedText(draft.text, pick) } : { json: changedJson(draft.json, pick) },
  }
  return { part, draft: { ...draft, ...change[part]() } }
}
