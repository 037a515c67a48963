import { MESSAGE } from './common.ts'
import { gives, inPath, inQuery, operation, type Paths, takes } from './operation.ts'
import type { Schema, TypeOf } from './schema.ts'
import {
  ANY_OBJECT,
  ANY_VALUE,
  COUNT,
  closedObject,
  FLAG,
  listOf,
  NAME,
  named,
  namedObject,
  noted,
  object,
  oneOf,
  orNull,
  TEXT,
} from './schema.ts'

const CONTENT = {
  body: ANY_VALUE,
  encoding: oneOf('json', 'text', 'base64'),
  contentType: orNull(TEXT),
  metadata: ANY_OBJECT,
}

const MessageContent = namedObject('MessageContent', CONTENT)
export type MessageContent = TypeOf<typeof MessageContent>

const Message = object({ ...MESSAGE, request: orNull(MessageContent), contents: listOf(MessageContent) })
export type Message = TypeOf<typeof Message>

const Messages = namedObject('Messages', {
  messages: listOf(Message),
  targets: noted('The names of the configured targets.', listOf(TEXT)),
})
export type Messages = TypeOf<typeof Messages>

const REQUEST = {
  ...CONTENT,
  body: noted('A string is taken as text, and any other value as JSON, unless encoding says otherwise.', ANY_VALUE),
  contentType: { type: ['string', 'null'] } as Schema<string | null>,
}

const FILTER = {
  provider: noted("Only this provider's messages.", NAME),
  consumer: noted("Only this consumer's messages.", NAME),
  state: noted('Only messages in this state.', NAME),
  branch: noted("This branch's pacts over the main ones.", NAME),
  environment: noted('In place of the main pacts, those that are live there.', NAME),
}
const FILTERS = Object.entries(FILTER).map(([name, { description }]) => inQuery(name, String(description)))
export type MessageFilter = Pick<Trigger, keyof typeof FILTER>

const TRIGGER = {
  ...FILTER,
  run: noted('Take provider, consumer, branch, environment, states and parameters from this run.', NAME),
  target: noted('Also send the message to this configured target; by default, to the one that its sentTo names.', NAME),
  send: noted('With false, the message is only produced, whatever its sentTo.', FLAG),
  params: noted('Values for ProviderState generators.', ANY_OBJECT),
  request: named('RequestMessage', noted('The request of a synchronous message.', closedObject({}, REQUEST))),
}
export const Trigger = named('Trigger', noted('How to choose, fill and deliver a message.', closedObject({}, TRIGGER)))
export type Trigger = TypeOf<typeof Trigger>

const OMITTED = noted('The metadata that the target has no place for, if there is any.', listOf(TEXT))

const Triggered = namedObject('Triggered', {
  ...MESSAGE,
  contents: listOf(MessageContent),
  delivery: orNull(object({ target: TEXT, statuses: listOf(COUNT) }, { omitted: OMITTED })),
})
export type Triggered = TypeOf<typeof Triggered>

export const MESSAGE_PATHS: Paths = {
  '/messages': {
    get: operation(
      'listMessages',
      'The message contracts',
      { 200: gives('With their examples', Messages) },
      { parameters: FILTERS },
    ),
  },
  '/messages/{label}/trigger': {
    parameters: [inPath('label', 'The id, label or description of a message. A slash may be spelt "~".')],
    post: operation(
      'triggerMessage',
      'Produce a message, and send it to the target that the caller or its sentTo names',
      { 200: gives('With generators applied', Triggered) },
      {
        ...takes(Trigger),
        parameters: [...FILTERS, inQuery('run', 'As in the body.'), inQuery('target', 'As in the body.')],
      },
    ),
  },
}
