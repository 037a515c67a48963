import type { Comparison } from '../contract/comparison.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import type { MessageContent, MetadataEntry } from '../contract/interaction.ts'
import { field, keysOf, textOf } from '../syntax/json/value.ts'
import { compareBody } from './bodies/body.ts'
import { comparing, type Findings } from './findings.ts'
import { lineFault } from './headers.ts'
import { missingReason } from './names.ts'
import { scopeOf } from './scope.ts'
import { compareValue } from './values.ts'

/** Compares a message with the one that a contract describes; extra fields are fine. Throws `LimitError`. */
export const compareMessage = (expected: MessageContent, actual: ActualMessage): Comparison =>
  comparing(true, (found) => compareParts(found, expected, actual))

export const isContentType = (name: string): boolean => /^content[-_]?type$/i.test(name)

function compareParts(found: Findings, expected: MessageContent, actual: ActualMessage): void {
  const typeKey = keysOf(actual.metadata).find(isContentType)
  const contentType = actual.contentType ?? (typeKey && textOf(actual.metadata[typeKey] ?? ''))
  for (const entry of expected.metadata) {
    found.enter('metadata', entry.name)
    if (isContentType(entry.name)) compareContentType(found, entry, contentType)
    else compareEntry(found, entry, expected, actual)
  }
  const typeIsChecked = expected.metadata.some(({ name }) => isContentType(name))
  if (expected.body) compareBody(found, expected.body, actual.body, contentType, typeIsChecked)
}

/** Many transports carry no content type, so its absence is no mismatch. */
function compareContentType(found: Findings, entry: MetadataEntry, contentType: string | undefined): void {
  if (contentType === undefined) return
  const fault = lineFault('content-type', textOf(entry.value), contentType)
  if (fault === undefined) found.equal++
  else if (entry.rules.length === 0) found.mismatch(entry.value, contentType, fault)
  else compareValue(found, entry.value, contentType, scopeOf(entry.rules))
}

function compareEntry(found: Findings, entry: MetadataEntry, expected: MessageContent, actual: ActualMessage): void {
  const value = field(actual.metadata, entry.name)
  found.textual = typeof entry.value === 'string'
  if (value !== undefined) {
    compareValue(found, entry.value, value, scopeOf(entry.rules))
    return
  }
  const unexpected = keysOf(actual.metadata).filter((key) => !expected.metadata.some(({ name }) => name === key))
  found.mismatch(entry.value, null, missingReason(entry.name, unexpected))
}
