import { type Message, type MessageContent, type MetadataEntry, NONE } from '../../contract/interaction.ts'
import { entriesOf, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import type { Files } from '../stubs/origin.ts'
import { refersToRequest } from '../stubs/parse-template.ts'
import { bodyOf } from '../stubs/parts.ts'
import { roughText, warnIfTemplate } from '../stubs/unfilled.ts'
import { objectIn, optionalText } from '../stubs/values.ts'
import { CONTENT_KEYS, readContent } from './content.ts'
import { readBodyMatchers, readKeyed } from './matchers.ts'
import { bodyRules, rulesFor } from './rules.ts'

/** Before version 4, an input could be a message too. */
const INPUT_MESSAGE_KEYS = ['messageHeaders', 'messageBody', 'messageBodyFromFile', 'messageBodyFromFileAsBytes']
const INPUT_KEYS = ['triggeredBy', 'assertThat', 'messageFrom', 'matchers', ...INPUT_MESSAGE_KEYS]
const OUTPUT_KEYS = ['sentTo', 'headers', 'assertThat', 'matchers', ...CONTENT_KEYS]

/** `triggeredBy` and `assertThat` name methods in the provider's own tests, and mean nothing to a stub. */
export function readMessage(contract: JsonObject, files: Files, place: Place): Pick<Message, 'request' | 'contents'> {
  const input = objectIn(contract.input, place.at('input'), INPUT_KEYS)
  if (contract.outputMessage == null) place.unsupported('a message contract without an outputMessage')
  const at = place.at('outputMessage')
  const output = objectIn(contract.outputMessage, at, OUTPUT_KEYS)
  const { body, metadata } = readMessageContent(output, files, at)
  const why = 'a message is never filled'
  warnIfTemplate(roughText(body?.value), at.at('body'), why)
  for (const { name, value } of metadata) warnIfTemplate(textOf(value), at.at('headers').at(name), why)
  const sentTo = optionalText(output.sentTo, at.at('sentTo'))
  const destination: MetadataEntry[] = sentTo ? [{ name: 'sentTo', value: sentTo, rules: NONE, generators: NONE }] : []
  const contents = [{ body, metadata: [...metadata, ...destination] }]
  if (INPUT_MESSAGE_KEYS.every((key) => input[key] == null)) return { request: undefined, contents }
  const renamed = entriesOf(input).map(([key, value]) => [
    key.replace(/^message(.)/, (_, first) => first.toLowerCase()),
    value,
  ])
  return { request: readMessageContent(Object.fromEntries(renamed), files, place.at('input')), contents }
}

function readMessageContent(raw: JsonObject, files: Files, place: Place): MessageContent {
  const at = place.at('matchers')
  const matchers = objectIn(raw.matchers, at, ['headers', 'body', 'cookies'])
  const forHeaders = readKeyed(matchers.headers, at.at('headers'))
  const headers = entriesOf(objectIn(raw.headers, place.at('headers')))
  const stated = headers.find(([name]) => /^content[-_]?type$/i.test(name))?.[1]
  const contentType = stated == null ? undefined : textOf(stated)
  const content = readContent(raw, contentType, files, place)
  const text = content?.kind === 'text' ? content.text : content?.kind === 'json' ? stringifyJson(content.json) : ''
  if (refersToRequest(text + stringifyJson(headers))) place.unsupported('a template in a message')
  return {
    body: content && {
      ...bodyOf(content, contentType),
      rules: bodyRules(readBodyMatchers(matchers.body, at.at('body'))),
    },
    metadata: headers.map(([name, value]) => ({ name, value, rules: rulesFor(name, forHeaders), generators: NONE })),
  }
}
