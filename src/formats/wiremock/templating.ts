// A mapping's response with its templates filled, by its own transformer or by --global-response-templating.
import { utf8Text } from '../../base/bytes.ts'
import { TemplateError } from '../../base/template-error.ts'
import type { RequestTemplate } from '../../contract/condition.ts'
import type { Content, HttpRequest, HttpResponse, Interaction } from '../../contract/interaction.ts'
import { fillResponse, type TemplateScope } from '../../responding/request-template.ts'
import { stringifyJson } from '../../syntax/json/value.ts'
import { ContractError, Place } from '../place.ts'
import { gitTraceIn } from '../stubs/git-traces.ts'
import { parseTemplate, refersToRequest } from '../stubs/parse-template.ts'
import { bodyOf, contentTypeIn, fileContent } from '../stubs/parts.ts'
import { headerTemplates, templatedHeaders, withTemplates } from '../stubs/reply.ts'
import { roughText, warnIfTemplate, warnOfHeaderTemplates } from '../stubs/unfilled.ts'
import { templatedFile } from './body-file.ts'

export const TEMPLATING = 'response-template'
const SWITCHES = `"transformers": ["${TEMPLATING}"] or --global-response-templating`
const NOT_UTF_8 = 'the body is not UTF-8'

/** A response as it is written, and what its templates need. */
export interface Written {
  readonly response: HttpResponse
  /** The `bodyFileName`, if it holds a template. */
  readonly fileName: string | undefined
  /** Whether `disableBodyFileTemplating` keeps the body file as it is. */
  readonly isLiteral: boolean
  readonly request: HttpRequest
  readonly scope: TemplateScope
  /** The mapping's key in the store; undefined inside a jar. */
  readonly key: string | undefined
  /** The field that gives the body. */
  readonly bodyField: string
}

export function templated(written: Written, place: Place): HttpResponse {
  const { response, fileName, isLiteral, request, scope, bodyField } = written
  if (fileName !== undefined) return withTemplatedFile(written, fileName, place)
  const content = isLiteral ? undefined : response.body?.value
  const template = templateIn(content, place.at('body'))
  if (!template) warnIfTemplate(roughText(content), place.at(bodyField), NOT_UTF_8)
  return withTemplates(response, template, request, scope, place)
}

/**
 * For a response without the transformer. The setting is not known while a file is read, so both outcomes are kept.
 * One that plainly needs the request is never sent unfilled.
 */
export function perhapsTemplated(written: Written, place: Place): Pick<Interaction, 'response' | 'globalTemplating'> {
  const { response, fileName, isLiteral, bodyField } = written
  const content = isLiteral ? undefined : response.body?.value
  const texts = [fileName ?? '', templateText(content), ...response.headers.flatMap((header) => header.value)]
  if (fileName !== undefined || texts.some(refersToRequest)) {
    const filled = templated(written, place)
    place.ifGlobalTemplating(false, (at) =>
      at.warn('left-out', `holds a template, so it needs ${SWITCHES}; without either, its requests get 501`),
    )
    const off = { leftOutBecause: `${place.name}: a template needs ${SWITCHES}` }
    return { response: filled, globalTemplating: { on: {}, off } }
  }
  const warnOfUnfilled = (at: Place, why: string): void => {
    warnOfHeaderTemplates(response.headers, at, why)
    warnIfTemplate(roughText(content), at.at(bodyField), why)
  }
  if (!texts.some((text) => text.includes('{{'))) {
    warnOfUnfilled(place, NOT_UTF_8)
    return { response }
  }
  const on = place.ifGlobalTemplating(true, (at) => whenTemplated(written, at))
  const consequence = on.leftOutBecause ? `; with either, it is left out (${on.leftOutBecause})` : ''
  place.ifGlobalTemplating(false, (at) => warnOfUnfilled(at, `it needs ${SWITCHES}${consequence}`))
  return { response, globalTemplating: { on, off: {} } }
}

function whenTemplated(written: Written, place: Place): Partial<Pick<Interaction, 'response' | 'leftOutBecause'>> {
  try {
    return { response: templated(written, place) }
  } catch (error) {
    if (!(error instanceof ContractError)) throw error
    const leftOutBecause = `${error.place}: ${error.reason}`
    place.warn('left-out', `its template cannot be filled, so its requests get 501 (${leftOutBecause})`)
    return { leftOutBecause }
  }
}

/** The file is fetched, and read as a template, only when a request has named it. */
function withTemplatedFile({ response, isLiteral, scope, key }: Written, name: string, place: Place): HttpResponse {
  const at = place.at('bodyFileName')
  const bodyFile = templatedFile(name, key ?? at.unsupported('a template in bodyFileName inside a jar'), scope, at)
  const headers = headerTemplates(response, place)
  const contentType = contentTypeIn(response.headers)
  const stated = contentType?.includes('{{') ? undefined : contentType
  const fill: NonNullable<HttpResponse['templates']>['fill'] = (input) => {
    const content = input.file && fileContent(input.file, contentType)
    const trace = input.file && gitTraceIn(input.file)
    if (trace) throw new TemplateError(`its body file ${trace.replace(/, which.*;/, ';')}`)
    const body = isLiteral ? undefined : fileTemplate(content)
    return fillResponse({ ...response, body: content && bodyOf(content, stated) }, { headers, body }, scope, input)
  }
  const inHeaders = templatedHeaders(response)
  return { ...response, templates: { inHeaders, inBody: true, isPlain: false, bodyFile, fill } }
}

function fileTemplate(content: Content | undefined): RequestTemplate | undefined {
  try {
    return templateIn(content, new Place([]))
  } catch (error) {
    throw error instanceof ContractError ? new TemplateError(`in its body file, ${error.reason}`) : error
  }
}

function templateIn(content: Content | undefined, place: Place): RequestTemplate | undefined {
  const text = templateText(content)
  return text.includes('{{') ? parseTemplate(text, place) : undefined
}

/** The body as a text that may hold templates; empty for binary data. */
function templateText(content: Content | undefined): string {
  if (content?.kind === 'text') return content.text
  if (content?.kind === 'json') return stringifyJson(content.json)
  const text = content?.kind === 'bytes' ? utf8Text(content.bytes) : ''
  return /[\0\uFFFD]/.test(text) && !refersToRequest(text) ? '' : text
}
