import type { PartName } from '../../contract/comparison.ts'
import type { Condition, Subject } from '../../contract/condition.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { formatPath } from '../../syntax/json-path/value-path.ts'
import type { Findings } from '../findings.ts'
import { conditionDifferences } from './check.ts'

/** Compares a request with conditions, which say all there is to say of its path, query, headers and body. */
export function compareConditions(found: Findings, conditions: readonly Condition[], actual: ActualRequest): void {
  for (const condition of conditions) {
    if (found.done) return
    const { subject } = condition
    const [part, name] = placeOfSubject(subject)
    found.enter(part, name)
    const differences = conditionDifferences(condition, actual)
    if (!differences.length) found.equal++
    for (const { path, expected, actual: given, reason } of differences) {
      if (subject.of === 'body') found.enter(part, path)
      found.mismatch(expected, given, subject.of === 'cookie' ? `has a cookie ${subject.name} that ${reason}` : reason)
    }
  }
}

/** The part of a request that a subject lies in, and its name there. */
export function placeOfSubject(subject: Subject): readonly [PartName, string?] {
  switch (subject.of) {
    case 'method':
      return ['method']
    case 'query':
      return ['query', subject.name]
    case 'queryText':
      return ['query']
    case 'header':
    case 'headerItem':
      return ['header', subject.name]
    case 'cookie':
      return ['header', 'Cookie']
    case 'form':
      return ['body', formatPath([subject.name])]
    case 'url':
    case 'path':
    case 'segment':
      return ['path']
    default:
      return ['body']
  }
}
