// A request that meets a mapping's conditions, for lint, curl lines, the console and `verify`.
import { NO_BYTES, utf8Bytes } from '../../base/bytes.ts'
import { groupBy } from '../../base/groups.ts'
import type { Check, Condition, Subject } from '../../contract/condition.ts'
import type { Content, Field, HttpRequest } from '../../contract/interaction.ts'
import { formatQuery } from '../../syntax/http/url.ts'
import {
  bodyOf,
  contentTypeIn,
  cookieHeader,
  dispositionOf,
  exampleTarget,
  type FormPart,
  fieldOf,
  withMultipart,
} from '../stubs/parts.ts'
import { sampleOf } from '../stubs/samples/text.ts'
import { asSent, type Target } from '../stubs/url.ts'

export function exampleFor(target: Target, conditions: readonly Condition[]): Omit<HttpRequest, 'method'> {
  const headers = [...fieldsFor(conditions, 'header', 'headerItem'), ...cookieHeader(fieldsFor(conditions, 'cookie'))]
  const line = exampleTarget(target, fieldsFor(conditions, 'query'))
  const parts = checksOn(conditions, 'body').flatMap((check) =>
    'conditions' in check ? [partFor(check.conditions)] : [],
  )
  if (parts.length) return { ...line, ...withMultipart(parts, headers) }
  const form = fieldsFor(conditions, 'form')
  const content: Content | undefined = form.length
    ? { kind: 'text', text: formatQuery(form.map(({ name, value }) => [name, value])) }
    : contentFor(conditions)
  const contentType = contentTypeIn(headers) ?? (form.length ? 'application/x-www-form-urlencoded' : undefined)
  return { ...line, headers, body: content && bodyOf(content, contentType) }
}

/** A path template's pieces, with a value for each variable. */
export function pathFor(pieces: readonly string[], conditions: readonly Condition[]): string {
  const filled = pieces.map((piece, at) => {
    const check = conditions.find(({ subject }) => subject.of === 'segment' && subject.index === at)?.check
    return piece.startsWith('{') ? asSent((check && sampleOf(check)) || '1') : piece
  })
  return `/${filled.join('/')}`
}

const checksOn = (conditions: readonly Condition[], of: Subject['of']): Check[] =>
  conditions.filter(({ subject }) => subject.of === of).map(({ check }) => check)

function fieldsFor(conditions: readonly Condition[], ...kinds: readonly Subject['of'][]): Field[] {
  const samples = conditions.flatMap(({ subject, check }) => {
    const text = 'name' in subject && kinds.includes(subject.of) ? sampleOf(check) : undefined
    return 'name' in subject && text !== undefined ? [{ name: subject.name, text }] : []
  })
  return [...groupBy(samples, ({ name }) => name)].map(([name, group]) =>
    fieldOf(
      name,
      group.map(({ text }) => text),
    ),
  )
}

function contentFor(conditions: readonly Condition[]): Content | undefined {
  const checks = checksOn(conditions, 'body')
  const binary = checks.find((check) => check.is === 'bytes')
  if (binary) return { kind: 'bytes', bytes: binary.bytes }
  const text = checks.length ? sampleOf({ is: 'and', checks }) : undefined
  return text === undefined ? undefined : { kind: 'text', text }
}

function partFor(conditions: readonly Condition[]): FormPart {
  const fields = fieldsFor(conditions, 'header', 'headerItem')
  const isDisposition = ({ name }: Field): boolean => /^content-disposition$/i.test(name)
  const stated = fields.find(isDisposition)?.value[0] ?? ''
  const [fileName] = checksOn(conditions, 'fileName').map(sampleOf)
  const disposition = dispositionOf(
    /\bname="([^"]*)/.exec(stated)?.[1] ?? 'part',
    fileName ?? /\bfilename="([^"]*)/.exec(stated)?.[1],
  )
  const content = contentFor(conditions)
  return {
    headers: [disposition, ...fields.filter((field) => !isDisposition(field))],
    bytes: content?.kind === 'bytes' ? content.bytes : content?.kind === 'text' ? utf8Bytes(content.text) : NO_BYTES,
  }
}
