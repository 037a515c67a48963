// What the drivers ask of a message.
import { undefinedOn } from '../base/undefined-on.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import { entriesOf, type Json } from '../syntax/json/value.ts'
import { Unfit } from './driver.ts'

const BEYOND_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u

/** The metadata without `sentTo`, which says where the message goes and is no part of it. */
export const attributesOf = ({ metadata }: ActualMessage): [string, Json][] =>
  entriesOf(metadata).filter(([name]) => name !== 'sentTo')

export const attributeNames = (message: ActualMessage): string[] => attributesOf(message).map(([name]) => name)

/** The text that gives back these very bytes in UTF-8, if there is one. */
export const exactText = (bytes: Uint8Array): string | undefined =>
  undefinedOn([TypeError], () => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes))

/** SQS and Azure take only the characters that XML allows. */
export const fitsXml = (text: string): boolean => !BEYOND_XML.test(text)

export function checkSize(what: string, bytes: number, most: number): void {
  if (bytes > most) throw new Unfit(`${what} has ${bytes} bytes, and the limit is ${most}`)
}

export const quoted = (name: string): string => JSON.stringify(name.slice(0, 100))
