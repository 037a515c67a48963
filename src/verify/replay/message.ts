// The message protocol of the Pact verifier: a POST names the message, and the reply is what the provider would send.
import { fromBase64, utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { type Received, shownUrl } from '../../base/http-client.ts'
import type { Mismatch } from '../../contract/comparison.ts'
import type { Message, MessageContent } from '../../contract/interaction.ts'
import { compareMessage, isContentType } from '../../matching/message.ts'
import { MISSING } from '../../matching/names.ts'
import { exampleOf } from '../../messages/content.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { field, isObject, type JsonObject, keysOf, stringifyJson, textOf } from '../../syntax/json/value.ts'
import { callProvider, type Provider } from './provider.ts'

/** The request of a synchronous message, as version 4 writes it. */
function requestOf(content: MessageContent): JsonObject {
  const { body = '', encoding, contentType = null, metadata = {} } = exampleOf(content)
  const contents = { content: body, contentType, encoded: encoding === 'base64' && encoding }
  return { ...(content.body && { contents }), ...(keysOf(metadata).length > 0 && { metadata }) }
}

function questionOf({ description, states, request }: Message): JsonObject {
  const providerStates = states.map(({ name, params }) => ({ name, ...(keysOf(params).length > 0 && { params }) }))
  return { description, ...(states.length > 0 && { providerStates }), ...(request && { request: requestOf(request) }) }
}

async function ask(provider: Provider, message: Message): Promise<Received> {
  const { url } = provider
  const received = await callProvider(
    { ...provider, url: new URL(url.origin) },
    {
      method: 'POST',
      target: url.pathname + url.search,
      headers: [['Content-Type', 'application/json']],
      body: utf8Bytes(stringifyJson(questionOf(message))),
    },
  )
  if (received.status < 200 || received.status > 299) throw new Error(`${shownUrl(url)} answered ${received.status}`)
  return received
}

function metadataIn({ header }: Received): JsonObject {
  const encoded = header('pact-message-metadata')
  const decoded = encoded ? fromBase64(encoded) : utf8Bytes('{}')
  const given = decoded && tryParseJson(utf8Text(decoded))
  if (!isObject(given)) throw new Error('the header Pact-Message-Metadata is not a JSON object in base64')
  const contentType = header('content-type')
  return contentType === undefined ? given : { contentType, ...given }
}

/** Asks the provider for a message, and gives how that departs from the contract. Rejects when it gives none. */
export async function messageMismatches(provider: Provider, message: Message): Promise<readonly Mismatch[]> {
  const [expected, ...others] = message.contents
  if (others.length) throw new Error(`it has ${message.contents.length} responses, and a provider can be asked for one`)
  const received = await ask(provider, message)
  if (!expected) return []
  const metadata = metadataIn(received)
  // The mock lets a message go without a content type, but a provider must give each entry under its own name.
  const types = expected.metadata.filter(({ name }) => isContentType(name))
  const missing = types
    .filter(({ name }) => field(metadata, name) === undefined)
    .map(
      ({ name, value }): Mismatch => ({ part: 'metadata', path: name, expected: value, actual: null, reason: MISSING }),
    )
  const type = field(metadata, types[0]?.name ?? 'contentType')
  const contentType = type === undefined ? received.header('content-type') : textOf(type)
  const { mismatches } = compareMessage(expected, { body: provider.decodedBody(received), contentType, metadata })
  return [...missing, ...mismatches]
}
