// A contract's body, read once into the form in which it is compared.

import { utf8Bytes } from '../../base/bytes.ts'
import { LimitError } from '../../base/limits.ts'
import { memo } from '../../base/memo.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { Body, Field } from '../../contract/interaction.ts'
import type { PlacedRules, Rule } from '../../contract/rule.ts'
import { type MediaKind, mediaKindOf } from '../../syntax/http/media-type.ts'
import type { MimePart } from '../../syntax/http/multipart.ts'
import { type Json, stringifyJson } from '../../syntax/json/value.ts'
import type { XmlElement } from '../../syntax/xml/tree.ts'
import { regexOf } from '../rules.ts'
import { type Scope, scopeOf } from '../scope.ts'
import { Payload, Unreadable } from './payload.ts'
import { resolveXmlRules } from './xml-paths.ts'

export type FormField = Pick<Field, 'name' | 'value'>

export type Example = { readonly scope: Scope } & (
  | { readonly kind: 'empty' }
  | { readonly kind: 'json'; readonly json: Json }
  | { readonly kind: 'xml'; readonly root: XmlElement }
  | { readonly kind: 'form'; readonly fields: readonly FormField[] }
  | { readonly kind: 'multipart'; readonly parts: readonly ExamplePart[]; readonly bytes: Uint8Array }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'binary'; readonly bytes: Uint8Array }
)

/** A part of a multipart example, with its content as a body of its own. */
export interface ExamplePart extends MimePart {
  readonly body: Body
}

/** Multipart bodies nest no deeper than this; below it they are bytes. */
const MOST_NESTED_MULTIPARTS = 4
const nesting = new WeakMap<Body, number>()

/** An example that is not what its content type says is compared as text, or as bytes. */
export const exampleOf: (body: Body) => Example = memo((body) => {
  const { value, contentType } = body
  const scope = scopeOf(body.rules)
  if (value.kind === 'empty') return { kind: 'empty', scope }
  const isSniffed = scope.ownRule('contentType') !== undefined
  if (value.kind === 'json') {
    if (isSniffed) return { kind: 'binary', bytes: utf8Bytes(stringifyJson(value.json)), scope }
    return { kind: 'json', json: value.json, scope }
  }
  const payload =
    value.kind === 'text'
      ? new Payload(utf8Bytes(value.text), contentType, value.text)
      : new Payload(value.bytes, contentType)
  const kind = contentType === undefined ? guessKind(payload, value.kind) : mediaKindOf(contentType)
  if (kind === 'multipart' || !isSniffed) {
    const structured = isAboutWholeText(scope, payload) ? undefined : tryStructured(kind, payload, body)
    if (structured) return structured
  }
  const isText = value.kind === 'text' || (kind !== 'binary' && kind !== 'multipart')
  if (isText && !isSniffed && !payload.text().includes('\uFFFD')) return { kind: 'text', text: payload.text(), scope }
  return { kind: 'binary', bytes: payload.bytes, scope }
})

function guessKind(payload: Payload, held: 'text' | 'bytes'): MediaKind {
  const first = payload.text().trimStart()[0]
  if (first === '{' || first === '[') return 'json'
  if (first === '<') return 'xml'
  return held === 'text' ? 'text' : 'binary'
}

/** A regex on `$` that describes the body's whole text, and not each value in it. */
function isAboutWholeText(scope: Scope, payload: Payload): boolean {
  const describes = (rule: Rule): boolean =>
    rule.match === 'regex'
      ? regexOf(rule)?.matches(payload.text()) === true
      : rule.match === 'include' && payload.text().includes(rule.value)
  return scope.rules.some(describes)
}

/** The caller must not be refused for a limit that the contract went past. */
const tryStructured = (kind: MediaKind, payload: Payload, body: Body): Example | undefined =>
  undefinedOn([LimitError], () => structured(kind, payload, body))

function structured(kind: MediaKind, payload: Payload, body: Body): Example | undefined {
  const scope = scopeOf(body.rules)
  if (kind === 'form') return { kind, fields: [...payload.form()].map(([name, value]) => ({ name, value })), scope }
  if (kind === 'json') {
    const json = payload.json()
    return json instanceof Unreadable ? undefined : { kind, json, scope }
  }
  if (kind === 'xml') {
    const root = payload.xml()
    return root instanceof Unreadable ? undefined : { kind, root, scope: scopeOf(resolveXmlRules(body.rules, root)) }
  }
  if (kind !== 'multipart' || (nesting.get(body) ?? 0) >= MOST_NESTED_MULTIPARTS) return undefined
  const parts = payload.parts()
  if (parts instanceof Unreadable) return undefined
  return { kind, parts: parts.map((part) => examplePart(part, body)), bytes: payload.bytes, scope }
}

function examplePart(part: MimePart, outer: Body): ExamplePart {
  const body: Body = {
    value: { kind: 'bytes', bytes: part.bytes },
    contentType: part.headers.get('content-type') ?? (part.isFile ? undefined : 'text/plain'),
    rules: rulesOfPart(outer, part.name),
    generators: [],
  }
  nesting.set(body, (nesting.get(outer) ?? 0) + 1)
  return { ...part, body }
}

/** The rules that hold for a part and inside it, with paths that start at the part. */
function rulesOfPart({ rules }: Body, name: string): PlacedRules[] {
  const inside = rules
    .filter(({ path }) => path.length > 1 && (typeof path[0] === 'symbol' || String(path[0]) === name))
    .map((placed) => ({ ...placed, path: placed.path.slice(1) }))
  const scope = scopeOf(rules).child(name)
  const whole = scope.rules.filter((rule) => scope.own || rule.match !== 'contentType')
  return whole.length > 0 ? [{ path: [], rules: whole, combine: scope.combine }, ...inside] : inside
}
