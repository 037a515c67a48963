// A request, a response or a message, as YAML would have it.
import { isObject, type Json, type JsonObject, textOf } from '../../../syntax/json/value.ts'
import { escapeRegex } from '../../stubs/checks.ts'
import type { Written } from '../matchers.ts'
import { bodyMatcherOf, bodyOf, withPlainQuotes } from './body.ts'
import { type Field, fieldOf, multipartOf, prefixField, writtenFields } from './fields.ts'
import { type Context, leafOf } from './sides.ts'
import { type Handler, type Handlers, onlyValue, type StepReader, stepsIn } from './steps.ts'
import { isKind, refuse, type Step } from './values.ts'

export type PartName = 'request' | 'response' | 'input' | 'outputMessage'

type FieldsName = 'queryParameters' | 'headers' | 'cookies'

/** Of a part that is not wholly understood, it gives what is sure to hold. */
export const readPart = (name: PartName, steps: readonly Step[], reader: StepReader): JsonObject =>
  new Part(name, reader).read(steps)

class Part {
  private readonly name: PartName
  private readonly reader: StepReader
  private readonly isSent: boolean
  private readonly written: Record<string, Json> = {}
  private readonly matchers: Record<string, Json> = {}
  private readonly fields = new Map<FieldsName, Field[]>()
  private body: Step | undefined
  private bodyMatchers: Written[] = []

  constructor(name: PartName, reader: StepReader) {
    this.name = name
    this.reader = reader
    this.isSent = name === 'request' || name === 'input'
  }

  read(steps: readonly Step[]): JsonObject {
    const { reader, written, matchers } = this
    const failedBefore = reader.failed.length
    reader.read(steps, this.handlers(), this.isSent)
    for (const [name, fields] of this.fields) {
      const own = writtenFields(fields, name === 'queryParameters')
      written[name] = own.examples
      matchers[name] = own.matchers
    }
    // The body waits for the headers, which say what kind it is.
    if (this.body) reader.attempt(this.body, this.isSent, (step, context) => this.writeBody(step, context))
    else matchers.body = this.bodyMatchers
    for (const step of reader.failed.slice(failedBefore)) this.forgetWhatMayChange(step)
    if (this.name !== 'input') return { ...written, matchers }
    const { headers = null, body = null, bodyFromFileAsBytes = null } = written
    return { messageHeaders: headers, messageBody: body, messageBodyFromFileAsBytes: bodyFromFileAsBytes, matchers }
  }

  private handlers(): Handlers {
    const plain: Handler = (step, context) => {
      const { example, regex } = leafOf(onlyValue(step), context)
      if (regex !== undefined && this.isSent) refuse(step, 'has a regex where one value is needed')
      this.written[step.name] = example
    }
    const unused: Handler = () => {}
    const body: Handler = (step) => {
      this.body = step
    }
    const headers = this.fieldsBlock('headers', 'header')
    const cookies = this.fieldsBlock('cookies', 'cookie')
    const bodyMatchers: Handler = (step) => this.readBodyMatchers(step)
    const url: Handler = (step, context) => this.readUrl(step, context)
    const multipart: Handler = (step, context) => {
      const { example, matchers } = multipartOf(onlyValue(step), context)
      this.written.multipart = example
      this.matchers.multipart = matchers
    }
    // `stubMatchers` and `testMatchers` are the names of Spring Cloud Contract 1.
    const shared = { bodyMatchers, [this.isSent ? 'stubMatchers' : 'testMatchers']: bodyMatchers }
    const own: Record<PartName, Handlers> = {
      request: { method: plain, url, urlPath: url, headers, cookies, body, multipart },
      response: { status: plain, headers, cookies, body, fixedDelayMilliseconds: plain, async: unused },
      input: {
        triggeredBy: unused,
        assertThat: unused,
        messageFrom: unused,
        messageHeaders: headers,
        messageBody: body,
      },
      outputMessage: { sentTo: plain, headers, body, assertThat: unused },
    }
    return { ...shared, ...own[this.name] }
  }

  /** A second block takes the place of the first.  */
  private fieldsBlock(name: FieldsName, call: string): Handler {
    return (step): void => {
      const fields: Field[] = []
      const add: Handler = (own, context) => fields.push(fieldOf(own, context))
      const typed =
        (header: string): Handler =>
        (own, context): void => {
          const field = prefixField(header, onlyValue(own), context)
          const isMessage = this.name === 'input' || this.name === 'outputMessage'
          fields.push(isMessage ? { name: header, ...leafOf(onlyValue(own), context) } : field)
        }
      const types = {
        contentType: typed('Content-Type'),
        accept: typed('Accept'),
        messagingContentType: typed('contentType'),
      }
      this.fields.set(name, fields)
      this.reader.read(stepsIn(step), { ...(name === 'headers' && types), [call]: add }, this.isSent)
    }
  }

  private readUrl(step: Step, context: Context): void {
    const [value = refuse(step, 'needs a URL'), block, ...others] = step.values
    if (others.length) refuse(step, 'needs exactly one URL')
    // Null makes a `url` stand for the query too, as it does in Groovy unless `queryParameters` follows.
    this.written.queryParameters ??= null
    if (block !== undefined) {
      const queryParameters = this.fieldsBlock('queryParameters', 'parameter')
      this.reader.read(stepsIn({ ...step, values: [block] }), { queryParameters }, true)
    }
    // Spring takes the plain parts of a URL that holds a regex for a regex too.
    const { example, regex } = leafOf(value, context, String)
    if (step.name === 'url' && this.written.urlPath != null) return
    this.written[step.name] = textOf(example)
    this.matchers.url = regex === undefined ? null : { regex }
  }

  private readBodyMatchers(step: Step): void {
    const add: Handler = (own, context) => this.bodyMatchers.push(bodyMatcherOf(own, context))
    this.bodyMatchers = []
    this.reader.read(stepsIn(step), { jsonPath: add, xPath: add }, this.isSent)
  }

  private writeBody(step: Step, context: Context): void {
    const type = this.fields.get('headers')?.find(({ name }) => /^content-?type$/i.test(name))?.example
    const { content, matchers } = bodyOf(onlyValue(step), textOf(type ?? ''), context)
    Object.assign(this.written, content)
    if (this.name === 'response' && isObject(content.body)) this.written.body = withPlainQuotes(content.body)
    this.matchers.body = [...matchers, ...this.bodyMatchers]
  }

  /** A statement that is not understood may replace or loosen whatever it names. */
  private forgetWhatMayChange({ name, source, values: [first] }: Step): void {
    const { written, matchers } = this
    const names = (words: string): boolean => new RegExp(`\\b(?:${words})\\b`).test(name || source)
    const forget = (...keys: readonly string[]): void => {
      for (const key of keys) [written[key], matchers[key]] = [null, null]
    }
    if (names('body|bodyMatchers|stubMatchers|jsonPath|xPath')) forget('body', 'bodyFromFileAsBytes')
    for (const key of ['method', 'headers', 'cookies', 'multipart']) if (names(key)) forget(key)
    if (names('queryParameters')) forget('queryParameters')
    if (names('queryParameters|parameter')) written.queryParameters ??= {}
    if (!names('url|urlPath')) return
    const start = name && isKind(first, 'unknown') ? first.startsWith.replace(/\?.*/s, '') : ''
    if (!name) forget('queryParameters')
    written.urlPath = start || '/'
    matchers.url = { regex: `${start.startsWith('/') ? escapeRegex(start) : ''}.*` }
  }
}
