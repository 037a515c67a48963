// A request as the text that a person edits.

import type { Sentence } from '../../api/interactions.ts'
import { fromBase64 } from '../../base/bytes.ts'
import { TOKEN } from '../../syntax/http/header-text.ts'
import { stringifyJson } from '../../syntax/json/value.ts'
import { jsonIn } from '../api/admin.ts'
import type { Outgoing } from '../http/command.ts'
import { indented } from '../http/lines.ts'

export interface Draft {
  readonly method: string
  readonly target: string
  /** One `Name: value` to a line. */
  readonly headers: string
  readonly body: string
  /** A text area holds only line feeds, so `crlf` restores what multipart needs. */
  readonly form: 'text' | 'crlf' | 'base64'
}

export const BLANK: Draft = { method: 'GET', target: '/', headers: '', body: '', form: 'text' }

/** JSON is indented, unless its spelling may matter. */
export function draftOf(
  { method, target, headers, body }: Outgoing,
  rules: readonly Pick<Sentence, 'part' | 'path'>[],
): Draft {
  const head = { method, target, headers: headers.map(([name, value]) => `${name}: ${value}`).join('\n') }
  if (body?.encoding === 'base64') return { ...head, body: body.content, form: 'base64' }
  const text = body?.content ?? ''
  const json = headers.some(([name, value]) => /^content-type$/i.test(name) && /json/i.test(value)) && jsonIn(text)
  const judgedAsText = rules.some(({ part, path }) => part === 'body' && !path)
  const shown = json && !judgedAsText && stringifyJson(json) === text ? indented(json) : text
  return { ...head, body: shown, form: text.includes('\r\n') ? 'crlf' : 'text' }
}

/** The request, or why the draft is none. */
export function outgoingOf(draft: Draft): Outgoing | string {
  const method = draft.method.trim().toUpperCase()
  if (!TOKEN.test(method)) return 'The method must be one word, such as GET.'
  if (!draft.target.startsWith('/')) return 'The path must start with a slash.'
  const headers: [string, string][] = []
  for (const line of draft.headers.split('\n').filter((one) => one.trim())) {
    const [, name = '', value = ''] = /^\s*([^:]*):(.*)$/s.exec(line) ?? []
    if (!TOKEN.test(name)) return `The header line "${line}" is not of the form "Name: value".`
    headers.push([name, value.trim()])
  }
  if (draft.form === 'base64' && !fromBase64(draft.body)) return 'The body is not base64.'
  const content = draft.form === 'crlf' && !draft.body.includes('\r') ? draft.body.replaceAll('\n', '\r\n') : draft.body
  const encoding = draft.form === 'base64' ? 'base64' : 'text'
  return {
    method,
    target: draft.target.trim().replace(/[ #]/g, encodeURIComponent),
    headers,
    body: content ? { encoding, content } : null,
  }
}
