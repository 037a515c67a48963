// Builds the operations of the OpenAPI document. A test holds them against the routes and their real replies.
import { Problem } from './common.ts'
import { noted, orNull, type Schema, TEXT } from './schema.ts'

/** What a topic adds to the document: its operations, by path and method. */
export type Paths = Readonly<Record<string, object>>

const content = (schema: Schema, type = 'application/json'): object => ({ content: { [type]: { schema } } })
export const gives = (description: string, schema: Schema): object => ({ description, ...content(schema) })
export const takes = (schema: Schema): object => ({ requestBody: content(schema) })

export function inPath(name: string, description: string): object {
  return { name, in: 'path', required: true, description, schema: TEXT }
}

export function inQuery(name: string, description: string, schema: Schema = TEXT): object {
  return { name, in: 'query', description, schema }
}

export function operation(operationId: string, summary: string, responses: object, rest: object = {}): object {
  const refusal = { description: 'A refusal or a failure', ...content(Problem, 'application/problem+json') }
  return { operationId, summary, ...rest, responses: { ...responses, default: refusal } }
}

export const BRANCH = inQuery('branch', "This branch's pacts over the main ones.")
export const ENVIRONMENT = inQuery('environment', 'In place of the main pacts, those that are live there.')

export const PAGE_SIZE = { type: 'integer', minimum: 1, default: 100 }
export const LARGEST_PAGE = 200
export const PAGING = [
  inQuery('cursor', 'The "next" of the page before.'),
  inQuery('limit', `The most on one page, which never holds more than ${LARGEST_PAGE}.`, PAGE_SIZE),
]
export const NEXT = noted('The cursor of the next page; null on the last.', orNull(TEXT))
