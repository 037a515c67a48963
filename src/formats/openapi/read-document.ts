// Swagger 2 and OpenAPI 3, read into interactions. Schemas and examples are not looked at until a request needs them.
import { utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { once } from '../../base/memo.ts'
import type { DocumentedInteraction } from '../../contract/interaction.ts'
import { type Contract, NONE, type Problem } from '../../contract/interaction.ts'
import { parsePathTemplate, regexOfPath, variablesOf } from '../../syntax/http/path-template.ts'
import { parseJson } from '../../syntax/json/parse.ts'
import { isObject, type Json, stringifyJson, textOf } from '../../syntax/json/value.ts'
import type { Neighbours, Reading } from '../format.ts'
import { idsFor } from '../identity.ts'
import { checkInteractionCount } from '../json-file.ts'
import { PathKind, type Route } from '../outline.ts'
import { ContractError, LeftOut, Place } from '../place.ts'
import { ANY_CONSUMER } from '../provider-name.ts'
import { at, Document, textAt } from './document.ts'
import { type DocumentFiles, gatherFiles, parseFile, referencesInText, TooLargeError } from './files.ts'
import { interactionsOf } from './interactions.ts'
import { operationsIn } from './operations.ts'
import { credentialNamesIn } from './requests/credentials.ts'
import { documentProblems } from './review.ts'

/** What it takes to read a document again without parsing its YAML. Only the release that wrote it reads it. */
type Converted = { readonly files: DocumentFiles; readonly problems: readonly Problem[] }

export async function readDocument(key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<Reading> {
  try {
    const problems: Problem[] = []
    const root = await parseFile(key, bytes, new Place(problems)).catch(async (error: unknown) => {
      // Its files would otherwise count as broken contracts, which `--prune` may delete.
      if (error instanceof ContractError) await gatherFiles(key, referencesInText(bytes), 0, neighbours)
      // Releases that did not serve documents passed over such a one, so it must not keep pacts from being pushed.
      throw error instanceof TooLargeError ? new LeftOut('left-out', '', `${error.message}; convert it to JSON`) : error
    })
    checkVersion(root)
    const converted = { files: await gatherFiles(key, root, bytes.length, neighbours), problems }
    const isOneJsonFile = /\.json$/i.test(key) && Object.keys(converted.files.parsed).length === 1
    const convert = (): Uint8Array => utf8Bytes(stringifyJson(converted as unknown as Json))
    return { ...readingOf(key, converted), convert: isOneJsonFile ? undefined : convert }
  } catch (error) {
    throw error instanceof ContractError ? new DocumentError(error.problem) : error
  }
}

export const readConverted = (key: string, bytes: Uint8Array): Reading =>
  readingOf(key, parseJson(utf8Text(bytes), Number.POSITIVE_INFINITY) as unknown as Converted)

/** Says that the file was a document, for those who look only for contracts. */
class DocumentError extends ContractError {
  private readonly found: Problem

  constructor(found: Problem) {
    super(found.place, found.message)
    this.found = found
  }

  override get problem(): Problem {
    return { ...this.found, ofDocument: true }
  }
}

function checkVersion(root: Json): void {
  const { openapi, swagger } = isObject(root) ? root : {}
  const version = textOf(openapi ?? swagger ?? '').trim()
  if ((openapi == null ? /^2(?:\.0)?$/ : /^3(?:\.[0-2](?:\..*)?)?$/).test(version)) return
  const message = 'is of no version that is served: Swagger 2.0, or OpenAPI 3.0 to 3.2'
  throw new LeftOut('left-out', openapi == null ? 'swagger' : 'openapi', message)
}

function providerOf(document: Document, key: string, problems: Problem[]): string {
  const title = textAt(at(document.root, 'info'), 'title')?.replace(/\s+/g, ' ').trim()
  if (!title)
    new Place(problems, 'info.title').warn('unnamed-party', "is missing, so the file's name names the provider")
  return title || key.replace(/^.*\/|\.[^./]*$/g, '')
}

function readingOf(key: string, converted: Converted): Reading {
  const document = new Document(key, converted.files)
  const problems = [...converted.problems]
  const source = { consumer: ANY_CONSUMER, provider: providerOf(document, key, problems), file: key }
  const identify = idsFor(key)
  const all: DocumentedInteraction[] = []
  const routes: Route[] = []
  for (const operation of operationsIn(document)) {
    const position = all.length
    const responses = interactionsOf(operation, { ...source, position }, identify, problems)
    for (const response of responses) all.push(response)
    checkInteractionCount(all.length)
    const states = [...new Set(responses.flatMap((one) => one.states.map(({ name }) => name)))]
    const isLeftOut = responses.every(({ leftOutBecause }) => leftOutBecause !== undefined) || undefined
    for (const path of operation.paths)
      routes.push({ ...routeTo(path), position, method: operation.method, states, isLeftOut })
  }
  if (!routes.length) {
    throw new LeftOut('not-a-contract', '', 'is an OpenAPI document without operations, so nothing is served from it')
  }
  const { consumer, provider } = source
  const interactions = all.filter(({ leftOutBecause }) => leftOutBecause === undefined)
  const leftOut = all.filter(({ leftOutBecause }) => leftOutBecause !== undefined)
  const moreProblems = once(() => documentProblems(document))
  const contract: Contract = { consumer, provider, interactions, leftOut, messages: NONE, problems, moreProblems }
  const credentialNames = credentialNamesIn(document)
  return { consumer, provider, routes, messageCount: 0, problems, credentialNames, read: (): Contract => contract }
}

/** An operation has one route for each base path. It leads to the first response, and has the states of them all. */
function routeTo(path: string): Pick<Route, 'path' | 'pathKind' | 'pattern'> {
  const template = parsePathTemplate(path)
  return variablesOf(template).length
    ? { path, pathKind: PathKind.pattern, pattern: regexOfPath(template) }
    : { path, pathKind: PathKind.literal, pattern: undefined }
}
