import { NO_BYTES } from '../base/bytes.ts'
import { LimitError } from '../base/limits.ts'
import { undefinedOn } from '../base/undefined-on.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import type { Message, MessageContent, MetadataEntry } from '../contract/interaction.ts'
import { parseJson } from '../syntax/json/parse.ts'
import { type Json, objectOf } from '../syntax/json/value.ts'
import type { ResponseContext } from './context.ts'
import { generateFillings, generatePayload, generatorTemplate } from './generators/placement.ts'
import { type Source, sourceFor } from './generators/source.ts'
import { fill, jsonBody } from './templates/template.ts'

/** The request or one of the contents of a message, with generators applied to its body and metadata. */
export function renderMessage(message: Message, content: MessageContent, context: ResponseContext): ActualMessage {
  const source = sourceFor(message, `contents ${message.contents.indexOf(content)}`, context)
  const payload = generatePayload(content.body, source)
  return {
    body: payload?.bytes ?? NO_BYTES,
    contentType: payload?.contentType ?? content.body?.contentType,
    metadata: objectOf(content.metadata.map((entry) => [entry.name, generateEntry(entry, source)])),
  }
}

function generateEntry(entry: MetadataEntry, source: Source): Json {
  const template = generatorTemplate(jsonBody(entry))
  if (!template) return entry.value
  const filled = undefinedOn([LimitError], () => parseJson(fill(template.text, generateFillings(template, source))))
  return filled === undefined ? entry.value : filled
}
